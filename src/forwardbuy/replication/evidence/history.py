"""The paper's policy in real time, by where the history that it is fitted on starts."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from forwardbuy.model.forecasts import Autoregression, Outlook
from forwardbuy.model.intervals import SHORTEST_SPAN, saving_interval
from forwardbuy.model.names import BASELINE
from forwardbuy.model.pivoting import pivoted_indices
from forwardbuy.model.policies import PAPER_RULES, simulate
from forwardbuy.model.programs import planned_gains
from forwardbuy.replication.evidence.savings import cost_ratio, stock_gains
from forwardbuy.replication.experiment.demand import Demands, paths_for
from forwardbuy.replication.experiment.parameters import RiskWeights


def outlooks_by_start(
    prices: pd.Series,
    starts: Iterable[str],
    months: pd.PeriodIndex,
    model: Autoregression,
    horizon: int,
) -> dict[str, Outlook]:
    """Forecast each of `months` from the prices between each start and that month.

    A start is left out if it gives the first month too few prices for the model.
    """
    outlooks = {}
    for start in starts:
        values = prices[start : months[-1]].to_numpy(float)
        known = range(len(values) - len(months) + 1, len(values) + 1)
        if known[0] >= model.fewest_prices(horizon):
            pasts = (values[:count] for count in known)
            forecasts = [model.fit(past, horizon).forecast(past) for past in pasts]
            outlooks[start] = Outlook.stack(prices[months], forecasts)
    return outlooks


def ratio_with_interval(
    outlook: Outlook, holding_cost: float, demands: Demands, weights: RiskWeights
) -> tuple[float, float, float]:
    """Return the cost ratio of `revised` at the published k, and the ends of its 95% interval.

    The interval is for the variation from month to month of the saving, which is first averaged
    over the replicates. One for the noise in demand would be far narrower, and say nothing of
    other prices.
    """
    rule, prices = PAPER_RULES["revised"], outlook.prices
    indices = pivoted_indices(planned_gains(outlook, holding_cost), outlook.covariances)
    policy = rule.at_weight(rule.name, indices, weights.default(rule), weights.mean_demand)
    met, needed = paths_for(demands, rule.name), paths_for(demands, BASELINE)
    run = simulate(policy, met)
    ratio = cost_ratio(run, needed, prices, holding_cost)
    if len(prices) < SHORTEST_SPAN:
        return ratio, np.nan, np.nan
    savings = stock_gains(run.stocks.mean(axis=1), prices, holding_cost)
    least, most = saving_interval(savings[:, None], (prices * met.mean(axis=1))[:, None])
    margin = float(most - least) / 2
    return ratio, ratio - margin, ratio + margin


def history_table(
    outlooks: Mapping[str, Outlook],
    holding_costs: Mapping[str, float],
    demands: Demands,
    weights: RiskWeights,
) -> pd.DataFrame:
    """Return `ratio_with_interval` for each start's outlook, and each base's h."""
    rows = [
        (start, base, *ratio_with_interval(outlook, holding_cost, demands, weights))
        for start, outlook in outlooks.items()
        for base, holding_cost in holding_costs.items()
    ]
    columns = ["history_start", "holding_base", "cost_ratio", "low", "high"]
    return pd.DataFrame(rows, columns=columns)
