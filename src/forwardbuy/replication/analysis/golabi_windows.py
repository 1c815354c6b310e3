"""The experiment over the seeds, with Golabi's rule on several windows of recent prices."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import RecentPrices, real_time_outlook
from forwardbuy.model.policies import critical_prices
from forwardbuy.replication.analysis.measures import one_way_f
from forwardbuy.replication.analysis.seeds import Repetition
from forwardbuy.replication.analysis.summary import POLICIES, varies
from forwardbuy.replication.experiment.demand import DemandDraws
from forwardbuy.replication.experiment.window import Experiment

TRIED_WINDOWS = (12, 18, 24, 36)
_BATCH = 7500  # replicates simulated together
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
    shape = f"{commodity}/evaluation", len(experiment.months), repetition.demand, "independent"
    replicates, step = range(repetition.replicates), max(_BATCH // repetition.replicates, 1)
    for start in range(0, len(repetition.seeds), step):
        batch = repetition.seeds[start : start + step]
        drawn = [DemandDraws(seed, *shape).of_each(POLICIES, replicates) for seed in batch]
        demands = {name: np.hstack([paths[name] for paths in drawn]) for name in POLICIES}
        purchase, holding = experiment.cost_array(demands)
        yield from np.split(purchase + holding, len(batch), axis=1)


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
