"""Follow one decision through a finished run's tables, and work each step out again."""

import difflib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.integrity import sha256_of
from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Forecast, RecentPrices
from forwardbuy.model.policies import Allowances, cover, critical_prices, simulate
from forwardbuy.model.prices import by_month, deflate
from forwardbuy.model.programs import Objective, waiting_gains
from forwardbuy.replication.config.settings import Windows
from forwardbuy.replication.evidence.ledger_checks import earmarks, solve_as_printed
from forwardbuy.replication.experiment.demand import DemandDraws
from forwardbuy.replication.experiment.fits import configured_model
from forwardbuy.replication.experiment.parameters import (
    WINDOWS,
    RiskWeights,
    holding_cost_of,
    span_of,
)
from forwardbuy.replication.experiment.solutions import rules_of
from forwardbuy.replication.experiment.window import Experiment
from forwardbuy.replication.runs.explanation import Facts
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.tables.catalogue import declaration_of, read_result
from forwardbuy.replication.tables.declaration import COST_NAMES, FIT_NAMES, commodity_order
from forwardbuy.replication.tables.differences import Difference
from forwardbuy.replication.tables.reader import cell_words
from forwardbuy.replication.workflow.layout import SOURCES_FILE


@dataclass(frozen=True)
class Question:
    """One decision, as the user names it. None stands for the default."""

    commodity: str | None = None
    policy: str = "revised"
    risk_weight: float | None = None
    replicate: int = 1
    month: str | None = None
    fit: str | None = None


def chosen(kind: str, given: str, available: Iterable[str]) -> str:
    """Return `given`, or refuse it with what the run has."""
    if given in (names := list(available)):
        return given
    near = difflib.get_close_matches(given.lower(), names, n=1)
    hint = f" Did you mean {printable(near[0])}?" if near else ""
    raise ForwardbuyError(
        f"This run has no {kind} {given!r}.{hint} It has {', '.join(map(printable, names))}."
    )


def window_of(month: str | None, windows: Windows) -> str:
    """Return the window that holds a month."""
    for window in WINDOWS:
        if month in list(pd.period_range(*span_of(windows, window), freq="M").astype(str)):
            return window
    if month is None:
        return "evaluation"
    spans = " or ".join(f"{'..'.join(span_of(windows, name))} ({name})" for name in WINDOWS)
    raise ForwardbuyError(f"This run has no month {month!r}. Give one as YYYY-MM, in {spans}.")


@dataclass
class Evidence:
    """A run's tables, with a note of which have changed, and of each check against them."""

    run: FinishedRun
    changed: list[str] = field(default_factory=list)
    checks: list[dict[str, Any]] = field(default_factory=list)
    _tables: dict[str, pd.DataFrame] = field(default_factory=dict)

    def rows(self, path: str, **keys: Any) -> pd.DataFrame:
        """Return the rows that have these keys; a NaN key finds the empty cells."""
        if path not in self._tables:
            file = self.run.folder / path
            if sha256_of(file) != self.run.outputs.get(path):
                self.changed.append(path)
            if file.suffix == ".parquet":  # Too large to read whole.
                wanted = [(name, "==", value) for name, value in keys.items() if pd.notna(value)]
                return pd.read_parquet(file, filters=wanted)
            self._tables[path] = read_result(path, self.run.folder, self.run.format)
        table = self._tables[path]
        for name, value in keys.items():
            table = table[table[name].isna() if pd.isna(value) else table[name] == value]
        if table.empty:
            raise LookupError(f"{path} lacks a row")
        return table

    def check(
        self,
        step: str,
        path: str,
        rows: pd.DataFrame,
        derived: Mapping[str, Any],
        margin: float = 0,
    ) -> None:
        """Note the first cell of `rows` that is not as derived, beyond rounding and `margin`."""
        declared = declaration_of(path).in_format(self.run.format)
        again = rows[declared.keys].copy()
        for name, values in derived.items():
            column = declared.columns.get(name)
            if column and not column.changed_after(self.run.format):
                again[name] = np.broadcast_to(np.ravel(values), len(rows))
        fault = None
        if cell := Difference(rows, again, declared, margin=margin).first_cell():
            keys = [key for key in ("month", "lead", "other_lead", "term") if key in rows]
            place = "".join(f", {key} {rows[key].iloc[cell.row]}" for key in keys)
            fault = (
                f"{path}{place}: {cell.column} is {cell_words(cell.ours)}, and working it out "
                f"again gives {cell_words(cell.theirs)}"
            )
        self.note(step, path, fault)

    def note(self, step: str, path: str | None, fault: str | None) -> None:
        """Note a check, and its fault if it has one."""
        self.checks.append({"step": step, "file": path, "agrees": not fault, "fault": fault})


def explain_decision(run: FinishedRun, question: Question) -> Facts:
    """Return every step of one decision, as docs/explain.md lists them."""
    evidence = Evidence(run)
    try:
        facts = _Decision(evidence, question).facts()
    except (LookupError, ValueError, OSError) as error:
        if not evidence.changed and isinstance(error, ForwardbuyError | OSError):
            raise
        changed = "".join(f" {path} has changed since the run." for path in evidence.changed)
        raise ForwardbuyError(
            f"The decision cannot be followed: {str(error).rstrip('.')}.{changed} "
            "`forwardbuy audit` names each table that is wrong."
        ) from None
    agrees = all(check["agrees"] for check in evidence.checks)
    return facts | {"agrees": agrees, "checks": evidence.checks, "changed": evidence.changed}


class _Decision:
    """The question with its defaults filled in, and the path of orders that it lies on."""

    def __init__(self, evidence: Evidence, asked: Question) -> None:
        self.evidence, self.config, outputs = evidence, evidence.run.config, evidence.run.outputs
        self.notes: list[str] = []
        names = [n for n in self.config.commodities if f"results/{n}/prices.csv" in outputs]
        first = commodity_order(names)[0] if asked.commodity is None else asked.commodity
        self.name = chosen("commodity", first, names)
        self.commodity, self.home = self.config.commodities[self.name], f"results/{self.name}"
        self.window = window_of(asked.month, self.commodity.windows)
        fits = [fit for fit in FIT_NAMES if f"{self.home}/{fit}/solutions.csv" in outputs]
        self.fit = chosen("fit", self.config.fit if asked.fit is None else asked.fit, fits)
        self.replicate = asked.replicate
        if not 1 <= self.replicate <= self.config.replicates:
            raise ForwardbuyError(
                f"This run has no replicate {self.replicate}. It has 1 to {self.config.replicates}."
            )
        self.weights = RiskWeights.from_config(self.config)
        self.policy = self._weighted(self._policies(asked), asked.risk_weight)
        self.demands, self.demand_file = self._demands()
        self.path = simulate(self.policy, self.demands[:, None])
        months = self.experiment.months
        buying_ahead = int(np.argmax(self.path.stocks[:, 0] > 0))
        self.month = asked.month or months[buying_ahead]
        self.place = months.index(self.month)
        self.price = float(self.experiment.prices[self.place])

    def _policies(self, asked: Question) -> list[Allowances]:
        """Return the policy at each of its k, and note where its tables are."""
        extra, path = None, f"{self.home}/extra_policies/solutions.csv"
        if asked.policy not in rules_of(None) and path in self.evidence.run.outputs:
            extra = self.evidence.rows(path, window=self.window)
        self.rule = rules_of(extra)[chosen("policy", asked.policy, rules_of(extra))]
        self.is_extra, self.keys = extra is not None, {"window": self.window}
        self.tables = f"{self.home}/{'extra_policies' if self.is_extra else self.fit}"
        if self.is_extra:
            self.keys["policy"] = asked.policy
            if asked.fit:
                self.notes.append(f"{asked.policy} makes its own forecasts, so --fit is ignored.")
        rows = self.evidence.rows(f"{self.home}/{self.fit}/solutions.csv")
        self.experiment = Experiment.from_solutions(rows, self.window, self.weights, extra)
        return [policy for policy in self.experiment.policies if policy.policy == asked.policy]

    def _weighted(self, policies: list[Allowances], given: float | None) -> Allowances:
        if self.rule.default_risk is None:
            if given is not None:
                self.notes.append(f"{policies[0].policy} takes no k, so --risk-weight is ignored.")
            return policies[0]
        by_weight = {policy.risk_weight: policy for policy in policies}
        if (weight := self.weights.default(self.rule) if given is None else given) in by_weight:
            return by_weight[weight]
        raise ForwardbuyError(
            f"This run has no k = {weight:.15g} for {policies[0].policy}. It has "
            f"{', '.join(map(cell_words, by_weight))}; the config's risk_weights sets them."
        )

    def _demands(self) -> tuple[Array, str | None]:
        """Return the replicate's demands, and their file unless only the seed gives them."""
        name = self.policy.policy
        draws = DemandDraws.from_config(
            self.config, self.name, self.window, len(self.experiment.months)
        )
        drawn = draws.of(name, range(self.replicate - 1, self.replicate))[:, 0]
        if self.replicate > self.config.csv_replicates:
            return drawn, None
        table, keys = (
            ("policy_demands", {"policy": name}) if draws.has_own(name) else ("demands", {})
        )
        path = f"{self.home}/{self.window}/{table}.csv"
        rows = self.evidence.rows(path, replicate=self.replicate, **keys)
        self.evidence.check("demand", path, rows, {"demand": drawn})
        return rows["demand"].to_numpy(float), path

    def _this_month(self, table: str) -> tuple[str, pd.DataFrame]:
        path = f"{self.tables}/{table}.csv"
        return path, self.evidence.rows(path, **self.keys, month=self.month)

    def _forecast(self) -> tuple[Forecast, Facts | None]:
        """Return what the policy expects, and the recent prices if it takes those instead."""
        window = self.config.golabi_window
        if self.policy.policy == "golabi" and window is not None:
            path = f"{self.home}/prices.csv"
            history = by_month(self.evidence.rows(path), "real")[: self.month]
            forecast = RecentPrices(window)(history, self.config.horizon)
            return forecast, {
                "months": window,
                "first": str(history.index[-window]),
                "last": self.month,
                "file": path,
            }
        means, entries = self._this_month("forecasts")[1], self._this_month("covariances")[1]
        covariance = entries["covariance"].to_numpy(float).reshape(len(means), len(means))
        return Forecast(means["mean"].to_numpy(float), covariance), None

    def facts(self) -> Facts:
        forecast, recent = self._forecast()
        prices, model = self._prices(), None if self.is_extra or recent else self._model()
        leads, waiting = self._leads(forecast)
        stocks = self.path.stocks[:, 0]
        opening = float(stocks[self.place - 1]) if self.place else 0.0
        account, recorded = self._account()
        aversion = self.weights.risk_aversion(self.policy.risk_weight)
        objective = Objective(self.price, waiting, self.experiment.holding_cost, aversion)
        steps = ("forecasts", "covariances", "solutions")
        tables = {step: f"{self.tables}/{step}.csv" for step in steps}
        if recent:
            tables |= {"forecasts": recent["file"], "covariances": recent["file"]}
        return {
            "commodity": self.name,
            "label": self.commodity.label,
            "unit": self.commodity.unit,
            "policy": self.policy.policy,
            "rule": self.rule.name,
            "risk_weight": self.policy.risk_weight,
            "risk_aversion": aversion,
            "replicate": self.replicate,
            "month": self.month,
            "window": self.window,
            "seed": self.config.seed,
            **prices,
            "holding_cost_per_unit": self.experiment.holding_cost,
            "model": model,
            **({"golabi_window": recent} if recent else {}),
            "covariance": forecast.covariance.tolist(),
            "leads": leads.to_dict("records"),
            "held": float(leads["held"].sum()),
            "opening_stock": opening,
            **account,
            "printed": self._printed(objective, opening, account["order"]),
            "files": {"prices": f"{self.home}/prices.csv", "demands": self.demand_file}
            | tables
            | recorded,
            "notes": self.notes,
        }

    def _source(self, series: str) -> tuple[pd.Series, Facts]:
        path = f"results/sources/{series}.csv"
        values = by_month(self.evidence.rows(path), "price")
        source = self.evidence.rows(SOURCES_FILE, series=series).iloc[0]
        origin = {key: source[key] for key in ("origin", "route", "sha256")}
        return values, {"value": float(values[self.month]), **origin, "file": path}

    def _prices(self) -> Facts:
        (quotes, quote), (index, deflator) = self._source(self.name), self._source("deflator")
        config, path, base = self.config, f"{self.home}/prices.csv", self.config.deflator.base_month
        nominal = quotes[self.month : self.month] * self.commodity.scale
        real = deflate(nominal, index, base).to_numpy()
        row = self.evidence.rows(path, month=self.month)
        self.evidence.check("price", path, row, {"nominal": nominal, "real": real})
        rate, windows = config.holding_rate, self.commodity.windows
        holding = holding_cost_of(self.evidence.rows(path), rate, config.holding_base, windows)
        solved = {"price": real, "holding_cost": holding}
        self.evidence.check("price", *self._this_month("solutions"), solved)
        return {
            "quote": quote | {"scale": self.commodity.scale},
            "deflator": deflator | {"base_month": base, "base_value": float(index[base])},
            "price": self.price,
        }

    def _model(self) -> Facts:
        path, section = f"{self.tables}/coefficients.csv", self.config.forecast
        is_monthly = self.fit in ("real_time", "rolling")
        sample = {"sample_last": self.month} if is_monthly else {}
        rows = self.evidence.rows(path, window=self.window, **sample)
        first, last = rows[["sample_first", "sample_last"]].iloc[0]
        real = by_month(self.evidence.rows(f"{self.home}/prices.csv"), "real")
        model = configured_model(section)
        fitted = model.fit(real[first:last].to_numpy(), self.config.horizon)
        mean, covariance = fitted.forecast(real[: self.month].to_numpy())
        self.evidence.check("model", path, rows, {"estimate": fitted.coefficients})
        self.evidence.check("forecast", *self._this_month("forecasts"), {"mean": mean})
        self.evidence.check(
            "forecast", *self._this_month("covariances"), {"covariance": covariance}
        )
        return {
            "fit": self.fit,
            "method": section.method,
            "sample_first": first,
            "sample_last": last,
            "looks_ahead": last > self.month,
            "coefficients": dict(zip(rows["term"], rows["estimate"].tolist(), strict=True)),
            "latest_prices": real[: self.month].tolist()[::-1][: section.lags],
            "file": path,
        }

    def _leads(self, forecast: Forecast) -> tuple[pd.DataFrame, Forecast]:
        """Return a row for each planned lead, and the forecast as the policy takes it."""
        (path, rows), holding = self._this_month("solutions"), self.experiment.holding_cost
        ahead = slice(self.place + 1, self.place + 1 + len(rows))
        demands = self.demands[ahead]
        count = len(demands)
        waiting = rows["waiting_price"].to_numpy(float) if self.is_extra else forecast.mean
        gains = waiting_gains(self.price, waiting, holding)[:count]
        columns = {"mean": forecast.mean, "deviation": np.sqrt(forecast.covariance.diagonal())}
        derived: Facts = {}
        if self.rule.name == "golabi":
            critical = critical_prices(*forecast, holding, self.config.golabi_nesting)
            # An extra policy's table has the critical price plus the holding up to that month.
            name = "waiting_price" if self.is_extra else "critical_price"
            carried = self.is_extra * holding * rows["lead"].to_numpy()
            derived[name] = (critical + carried)[:count]
            columns["critical_price"] = rows[name].to_numpy(float) - carried
        elif self.rule.default_risk is not None:
            derived["waiting_index"] = self.rule.indices(gains, forecast.covariance)
            columns |= {"waiting_price": waiting, "gain": gains}
            columns["waiting_index"] = rows["waiting_index"].to_numpy(float)
        if derived:
            self.evidence.check("solution", path, rows[:count], derived)
        columns |= {"allowance": self.policy.amounts[self.place], "demand": demands}
        held = cover(demands, columns["allowance"][:count])
        if self.policy.earmarks:
            columns["earmarked"] = earmarks(self.policy, self.demands, self.place)[ahead]
            held = np.maximum(held, columns["earmarked"])
        keys = {"lead": range(1, count + 1), "month": self.experiment.months[ahead]}
        table = pd.DataFrame(keys | {name: values[:count] for name, values in columns.items()})
        return table.assign(held=held), Forecast(waiting, forecast.covariance)

    def _account(self) -> tuple[Facts, Facts]:
        """Return the month's account, and the files that record it and the window's cost."""
        config, policy, folder = self.config, self.policy, f"{self.home}/{self.window}"
        ledger = self.experiment.ledger_rows(policy, self.path, self.demands[:, None], 1)
        costs = self.experiment.cost_rows(policy, self.path)
        columns, is_in_csv = ["demand", "order", "stock", *COST_NAMES], self.demand_file is not None
        files: Facts = {"ledger": None, "costs": None}
        if self.is_extra or self.fit == config.fit:
            files["costs"] = f"{folder}/costs.{'csv' if is_in_csv else 'parquet'}"
            if is_in_csv and self.replicate <= config.ledger_replicates:
                files["ledger"] = f"{folder}/ledger.csv"
        else:
            self.notes.append(f"The run's ledger and costs are of the {config.fit} fit.")
        keys = {"policy": policy.policy, "risk_weight": policy.risk_weight}
        for step, derived in {
            "ledger": ledger[["price", *columns]],
            "costs": costs[COST_NAMES],
        }.items():
            if path := files[step]:
                rows = self.evidence.rows(path, **keys, replicate=self.replicate)
                # The literal engine's orders carry its solver's rounding.
                margin = config.audit.tolerance * (config.engine == "literal")
                self.evidence.check(step, path, rows, dict(derived.items()), margin)
        account = ledger[columns].iloc[self.place].to_dict()
        return account | {"window_cost": float(costs["total_cost"].iloc[0])}, files

    def _printed(self, objective: Objective, stock: float, order: float) -> Facts | None:
        if self.rule.default_risk is None:
            return None
        state, tolerance = (self.demands, self.place, stock), self.config.audit.tolerance
        program, plan = solve_as_printed(self.policy, objective, *state)
        least = most = again = float(plan.bought.sum())
        if differs := abs(again - order) > tolerance:
            # Where buying ties with waiting, the optimal orders fill the range between these.
            nudged = (replace(objective, price=self.price * (1 + step)) for step in (1e-9, -1e-9))
            least, most = (solve_as_printed(self.policy, o, *state)[1].bought.sum() for o in nudged)
        agrees = bool(least - tolerance <= order <= most + tolerance)
        fault = (
            f"{program}, as printed, orders {again:.10g}, and the run's tables give {order:.10g}"
        )
        self.evidence.note(program, None, None if agrees else fault)
        return {
            "program": program,
            "order": again,
            "difference": abs(again - order),
            "is_tie": differs and agrees,
            "objective": plan.objective,
            "bought": plan.bought.tolist(),
            "allocated": plan.allocated.tolist(),
        }
