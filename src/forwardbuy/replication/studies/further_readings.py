"""Five further readings of the paper, each a small change from the configured one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import stacked
from forwardbuy.model.forecasts import Outlook
from forwardbuy.replication.analysis.claims import judge_claims
from forwardbuy.replication.analysis.design import Departure
from forwardbuy.replication.experiment.solutions import solve_windows
from forwardbuy.replication.experiment.weights import RiskWeights
from forwardbuy.replication.experiment.window import Experiment, by_window


def _joined(outlooks: Mapping[str, Outlook]) -> dict[str, Outlook]:
    """Return the two windows as one, called `both`."""
    first, second = outlooks.values()
    arrays = (
        np.concatenate([getattr(first, name), getattr(second, name)])
        for name in ("prices", "means", "covariances")
    )
    return {"both": Outlook(first.months.append(second.months), *arrays)}


def experiments_under(
    reading: str,
    outlooks: Mapping[str, Outlook],
    cost: float,
    nesting: str,
    weights: RiskWeights,
    for_golabi: Mapping[str, Outlook] | None = None,
) -> dict[str, Experiment]:
    """Return both windows' experiments, with the rules of ordering that a reading changes."""
    experiments = by_window(solve_windows(outlooks, cost, nesting, for_golabi), weights)
    if reading == "selling_back":  # Figure 3's order, without its floor at zero.
        for window, experiment in experiments.items():
            policies = [replace(p, sells_back=p.policy == "revised") for p in experiment.policies]
            experiments[window] = replace(experiment, policies=policies)
    if reading == "carried_stock":  # One run over both windows, of which the second is costed.
        solved = solve_windows(_joined(outlooks), cost, nesting, _joined(for_golabi or outlooks))
        joined = Experiment.from_solutions(solved, "both", weights)
        experiments["evaluation"] = replace(joined, first_costed=len(outlooks["tuning"].months))
    return experiments


def judge_readings(
    claims: pd.DataFrame, repeats: pd.DataFrame, departures: Sequence[Departure]
) -> pd.DataFrame:
    """Return each claim's verdict under each reading, and its `change` from the configured one."""
    judged = {}
    for reading, rows in repeats.groupby("reading", sort=False):
        tables = dict(tuple(rows.groupby("commodity")))
        first = {name: seeds.iloc[0].to_dict() for name, seeds in tables.items()}
        judged[reading] = judge_claims(claims, first, tables, departures)
    held = judged["configured"]["verdict"] == "replicated"
    for table in judged.values():
        holds = table["verdict"] == "replicated"
        table["change"] = np.select([holds & ~held, held & ~holds], ["gained", "lost"], "")
    return stacked(judged, "reading").drop(columns=["rule", "level", "seeds_below"])
