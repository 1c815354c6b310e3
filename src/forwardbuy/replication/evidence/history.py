"""The paper's policy in real time, by where the history that it is fitted on starts."""

from collections.abc import Iterable, Mapping

import pandas as pd

from forwardbuy.model.forecasts import Autoregression, Outlook
from forwardbuy.model.names import BASELINE
from forwardbuy.model.policies import simulate
from forwardbuy.replication.evidence.robustness import published_policies
from forwardbuy.replication.evidence.savings import cost_ratio
from forwardbuy.replication.evidence.stock_path import StockPath, split_with_intervals
from forwardbuy.replication.experiment.demand import Demands, paths_for
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.tables.evidence import HISTORY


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


def _revised_row(
    outlook: Outlook, holding_cost: float, demands: Demands, weights: RiskWeights
) -> dict[str, float]:
    """Return the cost ratio of `revised` at the published k, with its split and intervals."""
    (policy,) = published_policies(["revised"], outlook, holding_cost, weights)
    met, prices = paths_for(demands, "revised"), outlook.prices
    run = simulate(policy, met)
    ratio = cost_ratio(run, paths_for(demands, BASELINE), prices, holding_cost)
    path = StockPath(run.stocks.mean(axis=1), met.mean(axis=1), prices, holding_cost)
    return {"cost_ratio": ratio, **split_with_intervals(path, ratio, has_hindsight=False)}


def history_table(
    outlooks: Mapping[str, Outlook],
    holding_costs: Mapping[str, float],
    demands: Demands,
    weights: RiskWeights,
) -> pd.DataFrame:
    """Return a row for each start's outlook, and each base's h."""
    rows = [
        {
            "history_start": start,
            "holding_base": base,
            **_revised_row(outlook, holding_cost, demands, weights),
        }
        for start, outlook in outlooks.items()
        for base, holding_cost in holding_costs.items()
    ]
    return pd.DataFrame(rows, columns=list(HISTORY.columns))
