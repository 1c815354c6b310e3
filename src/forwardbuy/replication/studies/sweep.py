"""A sweep's cells: the experiment from quotes to summaries in one step, and their joining."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING, Any, cast

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError, ForwardbuyWarning, printable
from forwardbuy.model.arrays import stacked
from forwardbuy.model.plausibility import index_breaks, suspect_months
from forwardbuy.model.prices import by_month
from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.evidence.stock_path import StockPath, split_with_intervals
from forwardbuy.replication.experiment.demand import DemandDraws
from forwardbuy.replication.experiment.extra_policies import extra_policy_tables
from forwardbuy.replication.experiment.fits import has_seen, window_outlooks
from forwardbuy.replication.experiment.parameters import WINDOWS, RiskWeights, holding_cost_of
from forwardbuy.replication.experiment.prices import study_prices
from forwardbuy.replication.experiment.solutions import golabi_outlooks, rules_of, solve_windows
from forwardbuy.replication.experiment.window import Experiment, chunked_runs
from forwardbuy.replication.workflow.layout import SWEEP_SOURCES_FILE

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings


def cell_prices(
    quotes: pd.DataFrame, deflator: pd.DataFrame, commodity: str, config: Settings
) -> pd.DataFrame | None:
    """Return a cell's prices.csv, or None with a notice if a month is missing.

    A cell may use months that the fetch did not look over, so they are checked for typos here.
    """
    try:
        prices = study_prices(quotes, deflator, commodity, config)
    except ForwardbuyError as error:
        if config.require_all_series:
            raise
        warnings.warn(f"A cell of {commodity} is left out. {error}", ForwardbuyWarning, 2)
        return None
    months = by_month(prices, "real").index
    nominal, index = by_month(quotes, "price")[months], by_month(deflator, "price")[months]
    accept, option = config.accept_prices, "`--config accept_prices=true`"
    notices = [
        *suspect_months(f"The price of {commodity}", nominal, accept, option),
        *suspect_months("The deflator", index, accept, option),
        *index_breaks(index),
    ]
    for notice in notices:
        warnings.warn(notice, ForwardbuyWarning, 2)
    return prices


def _solutions(prices: pd.DataFrame, commodity: str, config: Settings) -> pd.DataFrame:
    real, windows = by_month(prices, "real"), config.commodities[commodity].windows
    outlooks = window_outlooks(real, windows, config.fit, config.forecast, config.horizon)
    cost = holding_cost_of(prices, config.holding_rate, config.holding_base, windows)
    for_golabi = golabi_outlooks(outlooks, real, config.golabi_window)
    return solve_windows(outlooks, cost, config.golabi_nesting, for_golabi)


def _window_rows(
    experiment: Experiment, draws: DemandDraws, fit_saw_window: bool, config: Settings
) -> pd.DataFrame:
    """Return one window's summary.csv, with each policy's split and intervals."""
    paths = []

    def costs() -> Iterator[pd.DataFrame]:
        for run in chunked_runs(experiment, draws.of, config.replicates, config.chunk_size):
            paths.append(
                StockPath(run.stocks, run.demands, experiment.prices, experiment.holding_cost)
            )
            yield run.costs

    summary = summarise(costs())
    splits = [
        # The extra policies see only the past, whatever the fit.
        split_with_intervals(path, row.cost_ratio, fit_saw_window and row.policy in POLICIES)
        for path, row in zip(paths, summary.itertuples(), strict=True)
    ]
    return summary.join(pd.DataFrame(splits))


def summaries(prices: pd.DataFrame, commodity: str, config: Settings) -> pd.DataFrame:
    """Return both windows' rows, with `is_fixed` on each policy's row at its fixed k."""
    solutions, extra = _solutions(prices, commodity, config), None
    if config.extra_policies:
        extra = extra_policy_tables(prices, commodity, config)["solutions"]
    weights, rules, by_window = RiskWeights.from_config(config), rules_of(extra), {}
    for window in WINDOWS:
        experiment = Experiment.from_solutions(solutions, window, weights, extra)
        draws = DemandDraws.from_config(config, commodity, window, len(experiment.months))
        by_window[window] = _window_rows(experiment, draws, has_seen(config.fit, window), config)
    table = stacked(by_window, "window")
    fixed = table["policy"].map({name: weights.default(rule) for name, rule in rules.items()})
    return table.assign(is_fixed=np.isnan(fixed) | (table["risk_weight"] == fixed))


def _combinations(config: Settings) -> list[dict[str, dict[str, str]]]:
    """Return the `values` and `cells` of each combination, which sweep.smk adds to the config."""
    return list(cast("Any", config).combinations)


def refuse_empty_sweep(cells: pd.DataFrame) -> None:
    """Raise an error if no cell has rows."""
    if cells.empty:
        raise ForwardbuyError(
            "No cell of the sweep has prices for all its months. Sweep months that "
            f"{SWEEP_SOURCES_FILE} says are covered."
        )


def joined_cells(cells: pd.DataFrame, config: Settings) -> pd.DataFrame:
    """Put each combination's `values` before the rows of its `cells`, which go by commodity."""
    index = [
        {**combination["values"], "commodity": commodity, "cell": cell}
        for combination in _combinations(config)
        for commodity, cell in combination["cells"].items()
    ]
    return pd.DataFrame(index).merge(cells, on=["commodity", "cell"]).drop(columns="cell")


def warn_of_empty_cells(cells: pd.DataFrame, config: Settings) -> None:
    """Name each combination and commodity that the table lacks."""
    filled = set(cells["cell"])
    for combination in _combinations(config):
        if lacking := [name for name, cell in combination["cells"].items() if cell not in filled]:
            named = ", ".join(f"{key} = {text}" for key, text in combination["values"].items())
            warnings.warn(
                f"The sweep has NO rows for {', '.join(lacking)} at {printable(named, 600)}, for "
                f"lack of prices. {SWEEP_SOURCES_FILE} gives each series' months.",
                ForwardbuyWarning,
                stacklevel=2,
            )


def warn_of_idle_keys(table: pd.DataFrame, config: Settings) -> None:
    """Name each swept key whose values all give a commodity the same costs."""
    keys = list(_combinations(config)[0]["values"])
    for key, (commodity, rows) in product(keys, table.groupby("commodity", sort=False)):
        is_of_another = key.startswith("commodities.") and key.split(".")[1] != commodity
        costs = [
            part[["risk_weight", "total_cost"]].to_numpy(float).tobytes()
            for _, part in rows.groupby(key)
        ]
        if len(costs) > 1 and len(set(costs)) == 1 and not is_of_another:
            cause = "The other settings, such as the fit, may not use it"
            if key.startswith("windows"):
                cause += f", or {commodity} may have `windows` of its own, which win"
            warnings.warn(
                f"Sweeping {key} changes NOTHING for {commodity}: its rows are the same at every "
                f"value. {cause}.",
                ForwardbuyWarning,
                stacklevel=2,
            )
