"""The paper's programs in its order, and then the one QP that the default run solves instead.

Month i is today, and j = i + `lead` a later month. A plan x = (x_i, …, x_j) says how much of month
j's demand is bought in each month. Arrays of `demands` and `earmarked` start with month i.

Say that the price is 10, holding costs 1, and next month's price has a mean of 9 and a variance
of 4:

>>> today = Objective(10, Forecast(np.array([9.0]), np.array([[4.0]])), 1, risk_aversion=0.01)

Of next month's demand of 100, SM(i,j) holds 75 today. The one QP leaves the other 25 unbought:

>>> plan = solve_sm_month(today, lead=1, demand=100)
>>> (plan.bought + plan.allocated).round(6).tolist()
[75.0]
>>> gains = waiting_gains(today.price, today.forecast.mean, today.holding_cost)
>>> indices = waiting_indices(gains, today.forecast.covariance)
>>> allowances(indices, today.risk_aversion).round(6).tolist()
[25.0]
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Forecast, Outlook
from forwardbuy.model.quadratic import UnsolvedProgramError, minimise, minimise_each

# The cost of a plan (the paper's section 2)


@dataclass(frozen=True)
class Objective:
    """E(Π) + λ·Var(Π) as it stands in month i, where Π is the cost of a plan: equation (2).

    Attributes:
        price: p_i.
        forecast: p̄ and Σ, for months i+1..i+n.
        holding_cost: h. Keeping a unit from month t to month j costs η_t^j = (j − t)·h.
        risk_aversion: λ.
    """

    price: float
    forecast: Forecast
    holding_cost: float
    risk_aversion: float

    def expected_costs(self, lead: int) -> Array:
        """Return the coefficients of x in equation (3).

        E(Π) = (p_i + η_i^j)·x_i + Σ_{t>i} (p̄_t + η_t^j)·x_t
        """
        costs = self.holding_cost * np.arange(lead, -1.0, -1.0)
        costs[0] += self.price
        costs[1:] += self.forecast.mean[:lead]
        return costs

    def risk_hessian(self, lead: int) -> Array:
        """Return the Hessian in x of λ times equation (4). Today's x_i carries no risk.

        Var(Π) = Σ_{t>i} Σ_{s>i} σ_t·σ_s·ρ_ts·x_t·x_s
        """
        hessian = np.zeros((lead + 1, lead + 1))
        hessian[1:, 1:] = 2 * self.risk_aversion * self.forecast.covariance[:lead, :lead]
        return hessian

    def terms(self, lead: int) -> tuple[Array, Array]:
        """Return the Hessian and the linear term of E + λ·Var."""
        return self.risk_hessian(lead), self.expected_costs(lead)


class Optimum(NamedTuple):
    """An optimal solution: x_i^j (`bought`) and z_j (`allocated`) by month j, and its objective."""

    bought: Array
    allocated: Array
    objective: float
    status: str


# The programs as printed (sections 2 and 3). Every variable is at least 0.


def solve_im_month(objective: Objective, lead: int, unmet: float) -> Optimum:
    """Solve IM(i,j), where `unmet` is d_j = D_j − q_j.

    minimise    E + λ·Var
    subject to  x_i + … + x_j = d_j
    """
    return _solve(objective, {lead: unmet})


def solve_im(objective: Objective, demands: Array, earmarked: Array) -> Optimum:
    """Solve IM(i), where `earmarked` is q. The order is the sum of `bought`.

    minimise    p_i·x_i^i + Σ_{j>i} (E + λ·Var)
    subject to  x_i^j + … + x_j^j = D_j − q_j, for each j ≥ i
    """
    return _solve(objective, dict(enumerate(demands - earmarked)))


def solve_om(objective: Objective, demands: Array, stock: float) -> Optimum:
    """Solve OM(i), where `stock` is I_{i-1}. The order is the sum of `bought`.

    minimise    p_i·x_i^i + Σ_{j>i} (E + λ·Var + η_i^j·z_j)
    subject to  x_i^j + … + x_j^j + z_j = D_j, for each j ≥ i
                Σ_{j≥i} z_j = I_{i-1}
    """
    # The paper assumes less stock than demand; any excess has no month to go to.
    usable = min(stock, float(demands.sum()))
    return _solve(
        objective, dict(enumerate(demands)), stock_price=0.0, stock_bounds=(usable, usable)
    )


def solve_rm(objective: Objective, demands: Array, stock: float) -> Optimum:
    """Solve RM(i), which is OM(i) with month i substituted out. Its bounds are equation (5).

    minimise    Σ_{j>i} (E + λ·Var + (p_i + η_i^j)·z_j)
    subject to  x_i^j + … + x_j^j + z_j = D_j, for each j > i
                max(I_{i-1} − D_i, 0) ≤ Σ_{j>i} z_j ≤ I_{i-1}
    """
    usable = min(stock, float(demands.sum()))
    later = dict(enumerate(demands[1:], start=1))
    bounds = max(usable - demands[0], 0.0), usable
    return _solve(objective, later, stock_price=objective.price, stock_bounds=bounds)


def solve_sm_month(objective: Objective, lead: int, demand: float) -> Optimum:
    """Solve SM(i,j). SM(i) is RM(i) without its bounds, and separates into one of these a month.

    minimise    E + λ·Var + (p_i + η_i^j)·z_j
    subject to  x_i + … + x_j + z_j = D_j
    """
    return _solve(objective, {lead: demand}, stock_price=objective.price)


def _solve(
    objective: Objective,
    demands: dict[int, float],
    stock_price: float | None = None,
    stock_bounds: tuple[float, float] | None = None,
) -> Optimum:
    """Minimise the sum of E + λ·Var over the leads in `demands`, each with its balance.

    With `stock_price`, each month also has a z_j that costs `stock_price` + η_i^j. With
    `stock_bounds`, Σ z_j lies between them.
    """
    has_stock = stock_price is not None
    is_range = stock_bounds is not None and stock_bounds[0] < stock_bounds[1]
    ends = np.cumsum([lead + 1 + has_stock for lead in demands])
    starts = np.concatenate([[0], ends[:-1]])
    size = ends[-1] + 2 * is_range
    totals = [*demands.values(), *(stock_bounds[: 1 + is_range] if stock_bounds else ())]
    hessian, linear, rows = np.zeros((size, size)), np.zeros(size), np.zeros((len(totals), size))
    for row, (lead, start, end) in enumerate(zip(demands, starts, ends, strict=True)):
        block = slice(start, start + lead + 1)
        hessian[block, block], linear[block] = objective.terms(lead)
        rows[row, start:end] = 1
        if stock_price is not None:
            linear[end - 1] = stock_price + lead * objective.holding_cost
            rows[len(demands) :, end - 1] = 1
    if is_range:
        rows[-2, -2], rows[-1, -1] = -1, 1  # Slacks of the lower and the upper bound.
    unit = max(demands.values()) or 1.0
    point, value, status = _minimum(hessian, linear, rows, np.array(totals), unit)
    allocated = point[ends - 1] if has_stock else np.zeros(len(demands))
    return Optimum(point[starts], allocated, value, status)


def _minimum(
    hessian: Array, linear: Array, rows: Array, totals: Array, unit: float
) -> tuple[Array, float, str]:
    """Solve in quantities of `unit`, and return the point, its objective and CVXOPT's status."""
    scaled, status = minimise(hessian * unit, linear, rows, totals / unit)
    if scaled is None:
        raise UnsolvedProgramError("A bounded program was found unbounded.")
    point = scaled * unit
    return point, float(point @ hessian @ point / 2 + linear @ point), status


# The fast form: one QP for every demand, stock and λ
#
# In IM(i,j) and SM(i,j), a unit held today costs p_i + η_i^j and carries no risk. So, up to a
# constant, a plan that leaves u = (x_{i+1}, …, x_j) for later costs λ·uᵀΣu − gᵀu, with g as below.
# Over u ≥ 0 that is least at y / λ, where y minimises yᵀΣy − gᵀy. With S_ij = Σ_t y_t, the plan
# leaves S_ij / λ, or the whole demand if that is less, and holds the rest today.


def waiting_gains(price: Array | float, means: Array, holding_cost: Array | float) -> Array:
    """Return g_t = p_i + (t − i)·h − p̄_t, the expected gain from leaving a unit to month t.

    Leads are the last axis, of one month or of a stack of them.
    """
    leads = np.arange(1, means.shape[-1] + 1)
    return np.asarray(np.expand_dims(price, -1) + np.expand_dims(holding_cost, -1) * leads - means)


def planned_gains(outlook: Outlook, holding_cost: float) -> Array:
    """Return g for a window, by month and lead; NaN at the leads that lie beyond its end."""
    gains = waiting_gains(outlook.prices, outlook.means, holding_cost)
    return np.where(outlook.is_planned, gains, np.nan)


_BATCH = 300  # programs in one call of CVXOPT


def waiting_indices(gains: Array, covariances: Array) -> Array:
    """Return the waiting index S_ij = Σ_t y_t, where y ≥ 0 minimises yᵀΣy − gᵀy over t = i+1..j.

    There is one QP for each lead (the last axis). S is NaN where the gain is NaN.
    """
    is_planned = ~np.isnan(gains)
    best = np.maximum.accumulate(gains, axis=-1)
    variances = np.einsum("...ll->...l", covariances)[..., : gains.shape[-1]]
    risk = np.maximum.accumulate(variances, axis=-1)
    # S is 0 if waiting gains nothing, and infinite if it gains without risk.
    indices = np.where(is_planned, np.where(best > 0, np.inf, 0.0), np.nan)
    places = list(map(tuple, np.argwhere((best > 0) & (risk > 0)).tolist()))
    for start in range(0, len(places), _BATCH):
        batch, programs = places[start : start + _BATCH], []
        for place in batch:
            month, size = place[:-1], place[-1] + 1
            # In these units the best gain and the largest variance are both 1. The tolerance is
            # relative to the largest loss, which must not drown a small gain.
            hessian = 2 * covariances[month][:size, :size] / risk[place]
            programs.append((hessian, np.minimum(gains[month][:size] / -best[place], 1e6)))
        for place, point in zip(batch, minimise_each(programs), strict=True):
            if point is not None:
                indices[place] = point.sum() * (best[place] / risk[place])
    return indices


def risk_aversion_of(risk_weight: float, mean_demand: float) -> float:
    """Return λ = k / D̄², and 0 for a policy whose k is NaN because it ignores risk."""
    return 0.0 if np.isnan(risk_weight) else risk_weight / mean_demand**2


def allowances(indices: Array, risk_aversion: float) -> Array:
    """Return S_ij / λ, how much of month j's demand may stay unbought, or its limit at λ = 0."""
    if risk_aversion == 0:
        return np.where(indices > 0, np.inf, 0.0)
    return indices / risk_aversion


# Not in the paper: what a buyer's stock and open orders are worth


def cost_with_supply(objective: Objective, demands: Array, supplies: Array) -> float:
    """Return OM(i)'s optimum when nothing more is bought today.

    `supplies` is the stock that will have arrived by each month. It pays for its holding until it
    is used, and what outlasts the horizon is worthless.
    """
    count = len(demands)
    ends = np.cumsum(np.arange(count))  # Each month's later purchases; then z; then the stocks.
    size = ends[-1] + 2 * count
    hessian, linear, rows = np.zeros((size, size)), np.zeros(size), np.zeros((2 * count, size))
    for lead, end in enumerate(ends):
        block, (square, line) = slice(end - lead, end), objective.terms(lead)
        hessian[block, block], linear[block], rows[lead, block] = square[1:, 1:], line[1:], 1
    rows[:count, ends[-1] : -count] = rows[count:, -count:] = np.eye(count)
    rows[count:, ends[-1] : -count] = np.tri(count)
    linear[-count:] = objective.holding_cost
    totals = np.concatenate([demands, np.maximum(supplies, demands[0])])
    return _minimum(hessian, linear, rows, totals, totals.max() or 1.0)[1]
