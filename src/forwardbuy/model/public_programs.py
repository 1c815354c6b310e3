"""The paper's programs IM(i), OM(i), RM(i) and SM(i,j), as the Python API offers them.

Each checks its arguments and calls `programs`, which has the mathematics.
"""

from collections.abc import Sequence
from numbers import Integral

import numpy as np

from forwardbuy.errors import ForwardbuyError
from forwardbuy.model import programs
from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Forecast, checked_forecast
from forwardbuy.model.programs import Objective, Optimum

Amounts = Sequence[float] | Array


def solve_im(
    price: float,
    forecast: Forecast,
    demands: Amounts,
    earmarked: Amounts | None = None,
    *,
    holding_cost: float,
    risk_aversion: float,
) -> Optimum:
    """Solve IM(i), the original model, in which stock stays with the month it was bought for.

    IM(i) separates by month, so `bought[j - i]` also solves IM(i,j). For the objective of IM(i,j)
    alone, set every other month's demand and earmark to 0.

    Args:
        price: p_i, this month's price.
        forecast: p̄ and Σ, for months i+1..i+n.
        demands: D_j, for months i..i+n.
        earmarked: q_j, already bought for each of months i..i+n; nothing by default.
        holding_cost: h, for one unit and one month.
        risk_aversion: λ, which is the risk weight k over the squared mean demand.

    Returns:
        `bought` is x_i^j for j = i..i+n, and its sum is the order. `allocated` is all 0.

    Example:
        >>> import forwardbuy
        >>> forecast = forwardbuy.Forecast(mean=[9], covariance=[[4]])
        >>> best = forwardbuy.solve_im(
        ...     10, forecast, [100, 100], [30, 20], holding_cost=1, risk_aversion=0.01
        ... )
        >>> best.bought.round(6).tolist(), round(best.objective, 6)
        ([70.0, 55.0], 1555.0)
    """
    needed = _by_month("demands", demands)
    held = np.zeros_like(needed) if earmarked is None else _by_month("earmarked", earmarked)
    if len(held) != len(needed):
        raise ForwardbuyError(
            f"earmarked has length {len(held)} and demands has length {len(needed)}. Give one "
            "earmark for each demand, with 0 where nothing has been bought."
        )
    if len(over := np.flatnonzero(held > needed)):
        lead = over[0]
        raise ForwardbuyError(
            f"earmarked[{lead}] is {held[lead]:g}, above that month's demand of {needed[lead]:g}. "
            "Lower it, or use solve_om, which moves stock between months."
        )
    objective = _objective(price, _spanning(forecast, needed), holding_cost, risk_aversion)
    return programs.solve_im(objective, needed, held)


def solve_om(
    price: float,
    forecast: Forecast,
    demands: Amounts,
    stock: float,
    *,
    holding_cost: float,
    risk_aversion: float,
) -> Optimum:
    """Solve OM(i), which shares out the stock on hand among the months afresh.

    Args:
        price: p_i, this month's price.
        forecast: p̄ and Σ, for months i+1..i+n.
        demands: D_j, for months i..i+n.
        stock: I_{i-1}, on hand before ordering. Any beyond the sum of `demands` is left out.
        holding_cost: h, for one unit and one month.
        risk_aversion: λ, which is the risk weight k over the squared mean demand.

    Returns:
        `bought` is x_i^j and `allocated` is z_j, for j = i..i+n. The order is the sum of `bought`.
        Where several months are bought for, it costs the same whichever of them gets the stock.

    Example:
        >>> import forwardbuy
        >>> forecast = forwardbuy.Forecast(mean=[9], covariance=[[4]])
        >>> best = forwardbuy.solve_om(
        ...     10, forecast, [100, 100], 50, holding_cost=1, risk_aversion=0.01
        ... )
        >>> round(float(best.bought.sum()), 6), round(best.objective, 6)
        (125.0, 1575.0)
    """
    needed = _by_month("demands", demands)
    objective = _objective(price, _spanning(forecast, needed), holding_cost, risk_aversion)
    return programs.solve_om(objective, needed, _amount("stock", stock))


def solve_rm(
    price: float,
    forecast: Forecast,
    demands: Amounts,
    stock: float,
    *,
    holding_cost: float,
    risk_aversion: float,
) -> Optimum:
    """Solve RM(i), which is OM(i) without the current month, and with stock valued at `price`.

    Args:
        price: p_i, this month's price.
        forecast: p̄ and Σ, for months i+1..i+n.
        demands: D_j, for months i..i+n. D_i only bounds the stock that is left for later.
        stock: I_{i-1}, on hand before ordering. Any beyond the sum of `demands` is left out.
        holding_cost: h, for one unit and one month.
        risk_aversion: λ, which is the risk weight k over the squared mean demand.

    Returns:
        `bought` is x_i^j and `allocated` is z_j, for j = i+1..i+n. They cost the same, so read
        their sum. The order is max(0, D_i + Σ_j (x_i^j + z_j) − I_{i-1}), the same as OM(i)'s.

    Example:
        >>> import forwardbuy
        >>> forecast = forwardbuy.Forecast(mean=[9], covariance=[[4]])
        >>> best = forwardbuy.solve_rm(
        ...     10, forecast, [100, 100], 50, holding_cost=1, risk_aversion=0.01
        ... )
        >>> (best.bought + best.allocated).round(6).tolist(), round(best.objective, 6)
        ([75.0], 1075.0)
    """
    needed = _by_month("demands", demands)
    if len(needed) < 2:
        raise ForwardbuyError(
            "RM(i) plans the months after this one, and demands has none. Add a later month, or "
            "use solve_om."
        )
    objective = _objective(price, _spanning(forecast, needed), holding_cost, risk_aversion)
    return programs.solve_rm(objective, needed, _amount("stock", stock))


def solve_sm(
    price: float,
    forecast: Forecast,
    demand: float,
    lead: int,
    *,
    holding_cost: float,
    risk_aversion: float,
) -> Optimum:
    """Solve SM(i,j): how much of one later month's demand to hold now, whatever the stock.

    Args:
        price: p_i, this month's price.
        forecast: p̄ and Σ, for months i+1..i+n. Those after month j are not used.
        demand: D_j.
        lead: j − i, from 1 to n.
        holding_cost: h, for one unit and one month.
        risk_aversion: λ, which is the risk weight k over the squared mean demand.

    Returns:
        `bought` is [x_i^j] and `allocated` is [z_j]. They cost the same, so read their sum. The
        revised policy adds it up over j to get R, and orders max(0, D_i + R − I_{i-1}).

    Example:
        >>> import forwardbuy
        >>> forecast = forwardbuy.Forecast(mean=[9], covariance=[[4]])
        >>> best = forwardbuy.solve_sm(
        ...     10, forecast, demand=100, lead=1, holding_cost=1, risk_aversion=0.01
        ... )
        >>> (best.bought + best.allocated).round(6).tolist(), round(best.objective, 6)
        ([75.0], 1075.0)
    """
    horizon = _horizon(forecast)
    if not (isinstance(lead, Integral) and 1 <= lead <= horizon):
        raise ForwardbuyError(
            f"lead is {lead!r}. Give a whole number of months from 1 to the forecast's length, "
            f"which is {horizon}."
        )
    objective = _objective(price, checked_forecast(forecast, horizon), holding_cost, risk_aversion)
    return programs.solve_sm_month(objective, int(lead), _amount("demand", demand))


def _objective(
    price: float, forecast: Forecast, holding_cost: float, risk_aversion: float
) -> Objective:
    return Objective(
        _amount("price", price),
        forecast,
        _amount("holding_cost", holding_cost),
        _amount("risk_aversion", risk_aversion),
    )


def _horizon(forecast: Forecast) -> int:
    try:
        mean, _ = forecast
        return len(mean)
    except (TypeError, ValueError):
        raise ForwardbuyError(
            "forecast is not a list of means with their covariance. Give, for one month ahead, "
            "Forecast(mean=[9], covariance=[[4]])."
        ) from None


def _spanning(forecast: Forecast, demands: Array) -> Forecast:
    """Return the checked forecast, which must cover just the later months of `demands`."""
    if (horizon := _horizon(forecast)) != len(demands) - 1:
        raise ForwardbuyError(
            f"demands has length {len(demands)} and the forecast has length {horizon}. Give this "
            f"month's demand and then one for each month forecast: {horizon + 1} in all."
        )
    if not horizon:  # A window's last month, with nothing left to forecast.
        return Forecast(np.zeros(0), np.zeros((0, 0)))
    return checked_forecast(forecast, horizon)


def _amount(name: str, value: float) -> float:
    try:
        amount = float(value)
    except (TypeError, ValueError):
        raise ForwardbuyError(f"{name} is {value!r}. Give one number, 0 or more.") from None
    if not 0 <= amount < np.inf:
        raise ForwardbuyError(f"{name} is {amount:g}. Give a finite number, 0 or more.")
    return amount


def _by_month(name: str, values: Amounts) -> Array:
    cells = np.asarray(values, dtype=object)
    if cells.ndim != 1 or not len(cells):
        raise ForwardbuyError(
            f"{name} is not a list of amounts. Give one for each month, starting with this one."
        )
    return np.array([_amount(f"{name}[{lead}]", cell) for lead, cell in enumerate(cells)])
