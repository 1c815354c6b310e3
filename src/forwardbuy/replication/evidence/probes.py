"""Evidence for a diagnosis: what other forecasts would give, and what no forecast can change."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array, stacked
from forwardbuy.model.forecasts import Outlook, RecentPrices, real_time_outlook
from forwardbuy.model.pivoting import pivoted_indices
from forwardbuy.model.policies import Allowances, critical_prices, foreseen_prices
from forwardbuy.replication.analysis.summary import varies
from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.evidence.seeds import Repetition, one_way_f
from forwardbuy.replication.experiment.solutions import solve_windows
from forwardbuy.replication.experiment.window import Experiment, by_window

# Other forecasts, and the limits of the model

_FORESIGHT = (0.25, 0.5, 1.0)
_VARIANCE_FACTORS = (0.1, 0.2, 0.5, 2.0, 5.0, 10.0)
_SEEDS = 5


def _forecasts(
    outlooks: Mapping[str, Outlook], solutions: pd.DataFrame, nesting: str
) -> Iterator[tuple[tuple[float, float], pd.DataFrame]]:
    """Yield the solutions for means moved towards the true prices, and then for a scaled Σ."""
    cost = float(solutions["holding_cost"].iloc[0])
    for share in _FORESIGHT:
        moved = {
            window: replace(
                outlook,
                means=(1 - share) * outlook.means
                + share * foreseen_prices(outlook.prices, cost, outlook.horizon),
            )
            for window, outlook in outlooks.items()
        }
        yield (share, 1.0), solve_windows(moved, cost, nesting, solver=pivoted_indices)
    for factor in _VARIANCE_FACTORS:
        critical = [
            critical_prices(outlook.means, factor * outlook.covariances, cost, nesting)
            for outlook in outlooks.values()
        ]
        # S is inversely proportional to Σ, so no program needs solving again.
        indices = solutions["waiting_index"] / factor
        yield (
            (0.0, factor),
            solutions.assign(
                waiting_index=indices, critical_price=np.concatenate(critical).ravel()
            ),
        )


def _limits(
    fitted: pd.DataFrame, foreseen: pd.DataFrame, repetition: Repetition, demands: Array
) -> pd.DataFrame:
    weights = replace(repetition.weights, grid=sorted({0.0, max(repetition.weights.grid)}))
    ours, knowing = (
        Experiment.from_solutions(solutions, "evaluation", weights)
        for solutions in (fitted, foreseen)
    )

    def at(experiment: Experiment, policy: str, weight: float) -> Allowances:
        return next(p for p in experiment.policies if (p.policy, p.risk_weight) == (policy, weight))

    baseline = ours.policies[0]
    cases = {
        "no_forward": baseline,
        "original_at_zero": at(ours, "original", 0),
        "revised_at_zero": at(ours, "revised", 0),
        "revised_at_largest": at(ours, "revised", weights.grid[-1]),
        "revised_at_largest_with_true_means": at(knowing, "revised", weights.grid[-1]),
        "revised_at_infinity": replace(baseline, amounts=np.zeros_like(baseline.amounts)),
        "perfect_foresight": at(knowing, "revised", 0),
    }
    totals = replace(ours, policies=list(cases.values())).cost_array(demands).sum(axis=(0, 2))
    return pd.DataFrame({"case": list(cases), "cost_ratio": 100 * totals / totals[0]}).iloc[1:]


def probe_forecasts(
    outlooks: Mapping[str, Outlook],
    solutions: pd.DataFrame,
    demands: Array,
    repetition: Repetition,
    commodity: str,
    nesting: str,
    golabi_window: int | None = None,
) -> dict[str, pd.DataFrame]:
    """Return the measures under each other forecast (`probes`), and the costs at the `limits`."""
    few = replace(repetition, seeds=repetition.seeds[:_SEEDS], draws="shared")
    solved = dict(_forecasts(outlooks, solutions, nesting))
    if golabi_window is not None:  # Golabi's policy takes no forecast, so no probe moves it.
        critical = solutions["critical_price"].to_numpy()
        solved = {key: table.assign(critical_price=critical) for key, table in solved.items()}
    probes = {
        key: few.measures(by_window(probe, few.weights), commodity) for key, probe in solved.items()
    }
    return {
        "probes": stacked(probes, "foresight", "variance_factor"),
        "limits": _limits(solutions, solved[1.0, 1.0], repetition, demands),
    }


# Golabi's policy on recent prices, in place of a forecast

TRIED_WINDOWS = (12, 18, 24, 36)
_COLUMNS = ["golabi_window", "seed", "ratio_golabi", "anova_f", "revised_then_original"]


def _measures(totals: Array) -> tuple[float, float, str]:
    """Measure the total costs of the paper's four policies, as seeds.csv does."""
    no_forward, golabi, original, revised = totals.mean(axis=1)
    has_spread = totals.shape[1] > 3 and varies(totals[0], no_forward)
    return (
        100 * golabi / no_forward,
        one_way_f(totals) if has_spread else np.nan,
        "yes" if revised < original < min(no_forward, golabi) else "no",
    )


def _totals(experiment: Experiment, repetition: Repetition, commodity: str) -> Iterator[Array]:
    """Yield each seed's total costs by policy and replicate, with a draw for each policy."""
    independent = replace(repetition, draws="independent")
    for seeds in independent.batches():
        for purchase, holding in independent.cost_arrays(
            experiment, f"{commodity}/evaluation", seeds
        ):
            yield purchase + holding


def vary_golabi_window(
    solutions: pd.DataFrame,
    prices: pd.Series,
    golabi_windows: Sequence[int],
    nesting: str,
    repetition: Repetition,
    commodity: str,
) -> pd.DataFrame:
    """Return a row for each window and seed. The three other policies are simulated only once."""
    published = replace(repetition.weights, grid=())
    solved = solutions[solutions["window"] == "evaluation"].sort_values(["month", "lead"])
    experiment = Experiment.from_solutions(solved, "evaluation", published)
    months, horizon = pd.PeriodIndex(experiment.months, freq="M"), int(solved["lead"].max())
    place, variants = POLICIES.index("golabi"), []
    for window in golabi_windows:
        outlook = real_time_outlook(prices, months, RecentPrices(window), horizon)
        critical = critical_prices(
            outlook.means, outlook.covariances, experiment.holding_cost, nesting
        )
        changed = solved.assign(critical_price=critical.ravel())
        variants.append(Experiment.from_solutions(changed, "evaluation", published).policies[place])
    others = [policy for policy in experiment.policies if policy.policy != "golabi"]
    together = replace(experiment, policies=others + variants)
    rows = []
    for seed, totals in zip(
        repetition.seeds, _totals(together, repetition, commodity), strict=True
    ):
        of_others, of_variants = totals[: len(others)], totals[len(others) :]
        for window, of_golabi in zip(golabi_windows, of_variants, strict=True):
            four = np.insert(of_others, place, of_golabi, axis=0)
            rows.append((window, seed, *_measures(four)))
    return pd.DataFrame(rows, columns=_COLUMNS)
