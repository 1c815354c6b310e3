"""The paper's programs as printed, and the one QP that serves every demand and risk weight.

They check the fast path, and drive the literal engine. `demands` and `earmarked` start with the
current month i.

With g_t = p_i + (t − i)·h − p̄_t, the expected gain from leaving a unit to month t, let y minimise
yᵀΣy − gᵀy over y ≥ 0. S = Σ_t y_t is the *waiting index*, and S / λ, the *allowance*, is how much
of month j's demand is best left unbought today. docs/model.md has the proof.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Forecast
from forwardbuy.model.quadratic import minimise, minimise_each


class Optimum(NamedTuple):
    """An optimal solution: x_i^j (`bought`) and z_j (`allocated`) by month j, and its objective."""

    bought: Array
    allocated: Array
    objective: float
    status: str


@dataclass(frozen=True)
class Objective:
    """E + λ·Var as it stands in month i: p_i, (p̄, Σ), h and λ."""

    price: float
    forecast: Forecast
    holding_cost: float
    risk_aversion: float

    def terms(self, lead: int) -> tuple[Array, Array]:
        """Return the Hessian and linear term of E + λ·Var in (x_i, …, x_j): equations (3), (4)."""
        linear = self.holding_cost * np.arange(lead, -1.0, -1.0)
        linear[0] += self.price
        linear[1:] += self.forecast.mean[:lead]
        hessian = np.zeros((lead + 1, lead + 1))
        hessian[1:, 1:] = 2 * self.risk_aversion * self.forecast.covariance[:lead, :lead]
        return hessian, linear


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
        raise ArithmeticError("A bounded program was found unbounded; please report its inputs.")
    point = scaled * unit
    return point, float(point @ hessian @ point / 2 + linear @ point), status


def solve_im_month(objective: Objective, lead: int, unmet: float) -> Optimum:
    """Solve IM(i,j) for j = i + `lead`, where `unmet` is D_j − q_j."""
    return _solve(objective, {lead: unmet})


def solve_sm_month(objective: Objective, lead: int, demand: float) -> Optimum:
    """Solve SM(i,j) for j = i + `lead`."""
    return _solve(objective, {lead: demand}, objective.price)


def solve_im(objective: Objective, demands: Array, earmarked: Array) -> Optimum:
    """Solve IM(i); `earmarked` is q. The order is the sum of `bought`."""
    return _solve(objective, dict(enumerate(demands - earmarked)))


def solve_om(objective: Objective, demands: Array, stock: float) -> Optimum:
    """Solve OM(i); `stock` is I_{i-1}. The order is the sum of `bought`."""
    # The paper assumes less stock than demand; any excess has no month to go to.
    usable = min(stock, float(demands.sum()))
    return _solve(objective, dict(enumerate(demands)), 0.0, (usable, usable))


def solve_rm(objective: Objective, demands: Array, stock: float) -> Optimum:
    """Solve RM(i), whose plan covers the months after i."""
    usable = min(stock, float(demands.sum()))
    later = dict(enumerate(demands[1:], start=1))
    return _solve(objective, later, objective.price, (max(usable - demands[0], 0.0), usable))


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


_BATCH = 300  # programs in one call of CVXOPT


def waiting_gains(price: Array | float, means: Array, holding_cost: Array | float) -> Array:
    """Return g_t by lead (the last axis), for one month or a stack of them."""
    leads = np.arange(1, means.shape[-1] + 1)
    return np.asarray(np.expand_dims(price, -1) + np.expand_dims(holding_cost, -1) * leads - means)


def _solve_for_allowance(programs: Sequence[tuple[Array, Array]]) -> Array:
    """Return S for each (g, Σ): 0 if waiting gains nothing, infinite if it gains without risk."""
    indices, scaled, units = np.zeros(len(programs)), [], {}
    for position, (gains, covariance) in enumerate(programs):
        if (best := gains.max()) > 0:
            indices[position] = np.inf
            if (risk := covariance.diagonal().max()) > 0:
                # In these units the best gain and the largest variance are both 1. The tolerance
                # is relative to the largest loss, which must not drown a small gain.
                scaled.append((2 * covariance / risk, np.minimum(-gains / best, 1e6)))
                units[position] = best / risk
    for (position, unit), point in zip(units.items(), minimise_each(scaled), strict=True):
        if point is not None:
            indices[position] = point.sum() * unit
    return indices


def waiting_indices(gains: Array, covariances: Array) -> Array:
    """Return S_ij by lead (the last axis), with one QP for each; NaN where the gain is NaN."""
    is_planned = ~np.isnan(gains)
    programs = [
        (gains[tuple(month)][: lead + 1], covariances[tuple(month)][: lead + 1, : lead + 1])
        for *month, lead in np.argwhere(is_planned).tolist()
    ]
    indices = np.full(gains.shape, np.nan)
    batches = [programs[start : start + _BATCH] for start in range(0, len(programs), _BATCH)]
    indices[is_planned] = np.concatenate([[], *map(_solve_for_allowance, batches)])
    return indices


def allowances(indices: Array, risk_aversion: float) -> Array:
    """Return S / λ, and its limit at λ = 0."""
    if risk_aversion == 0:
        return np.where(indices > 0, np.inf, 0.0)
    return indices / risk_aversion
