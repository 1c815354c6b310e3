"""The paper's four policies, built from the table of solved programs."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from forwardbuy.forecast.outlook import Outlook
from forwardbuy.policy.golabi import critical_prices, threshold_allowances
from forwardbuy.policy.ordering import Policy
from forwardbuy.policy.waiting import allowances, waiting_indices


def solve_window(outlook: Outlook, holding_cost: float, nesting: str) -> pd.DataFrame:
    """Return all that the policies need to know of prices, by month and lead."""
    return outlook.lead_table(
        price=np.repeat(outlook.prices, outlook.horizon),
        holding_cost=np.full(outlook.means.shape, holding_cost),
        waiting_index=waiting_indices(outlook, holding_cost),
        critical_price=critical_prices(outlook.means, outlook.covariances, holding_cost, nesting),
    )


def solve_windows(
    forecasts: pd.DataFrame, covariances: pd.DataFrame, holding_cost: float, nesting: str
) -> pd.DataFrame:
    """Solve every window of the forecast tables."""
    solved = {
        window: solve_window(
            Outlook.from_tables(forecasts, covariances, window), holding_cost, nesting
        )
        for window in forecasts["window"].unique()
    }
    return pd.concat(solved, names=["window"]).reset_index("window")


def risk_aversion(risk_weight: float, demand: Mapping[str, float]) -> float:
    """Return λ = k / D̄², where demand is uniform from `low` to `high`."""
    return risk_weight / ((demand["low"] + demand["high"]) / 2) ** 2


def paper_policies(
    solutions: pd.DataFrame, risk_weights: Sequence[float], demand: Mapping[str, float]
) -> list[Policy]:
    """Return `no_forward`, `golabi`, and `original` and `revised` at each k, for one window."""
    shape = (-1, int(solutions["lead"].max()))
    prices, indices, critical = (
        solutions[column].to_numpy(float).reshape(shape)
        for column in ("price", "waiting_index", "critical_price")
    )
    return [
        Policy("no_forward", np.full(indices.shape, np.inf)),
        Policy("golabi", threshold_allowances(prices[:, 0], critical), earmarks=True),
        *(
            Policy(name, allowances(indices, risk_aversion(k, demand)), k, name == "original")
            for name in ("original", "revised")
            for k in risk_weights
        ),
    ]
