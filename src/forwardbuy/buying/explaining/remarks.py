"""The sentences on an order's lots and limits."""

import numpy as np
import pandas as pd

from forwardbuy.buying.deciding.decision import Decision
from forwardbuy.buying.deciding.model import CostModel
from forwardbuy.buying.explaining.comparison import Comparison


def in_full(amount: float) -> str:
    """Write an amount to six digits, and a large one without an exponent."""
    return f"{amount:,.0f}" if amount >= 1e5 else f"{amount:,.6g}"


def later_orders(comparison: Comparison) -> pd.Series:
    """Return the planned orders after today's, by the month in which each is placed."""
    first = comparison.model.position.month
    months = pd.period_range(first, periods=len(comparison.planned), name="month")
    orders = pd.Series(comparison.planned, months, name="order").iloc[1:]
    return orders[orders > 0]


def lot_reasons(comparison: Comparison) -> list[str]:
    """Say what the terms do to today's price, and what is never used."""
    model, order = comparison.model, comparison.planned[:1]
    reasons = []
    if (factor := model.price_factors(order)[0]) < 1 and order[0]:
        reasons.append(
            f"A price break takes {100 * (1 - factor):.4g}% off the price of "
            f"{in_full(model.prices[0])}."
        )
    if model.terms.order_cost and order[0]:
        reasons.append(f"The order also pays the charge of {in_full(model.terms.order_cost)}.")
    if comparison.unused:
        reasons.append(
            f"Of all the planned orders, {in_full(comparison.unused)} is never used: on your terms "
            "it is cheaper or unavoidable to let it spoil or be left over. That is in the costs, "
            "and the baseline has the same terms."
        )
    return reasons


def position_cautions(
    model: CostModel, decision: Decision, horizon: int, pays_beyond_horizon: bool
) -> list[str]:
    """Return what the buyer should check about the stock, the demand and the limits."""
    position, terms, stocks = model.position, model.terms, model.idle_stocks
    lead, count = terms.lead_time, terms.lead_time + 1 + horizon
    spare = (stocks - model.safety_stocks)[:count]
    last = position.month + len(spare) - 1
    cautions = [decision.warning] if decision.warning else []
    if len(stocks) < count:
        cautions.append(f"Demand is given only to {last}; none is assumed after it.")
    if spare.min() >= 0:
        cautions.append(f"Stock and open orders already cover all demand to {last}.")
    if spare[:lead].min(initial=0) < -position.noise:
        cautions.append("Stock falls below the safety stock before this order can arrive.")
    if (spoiled := model.flows(np.zeros(0)).spoiled.sum()) > position.noise:
        cautions.append(
            f"Of the stock and open orders, {in_full(spoiled)} will spoil before it can be used."
        )
    if (model.safety_stocks[lead:count] < terms.safety_stock).any():
        cautions.append("Less than the safety stock is kept in months when more would only spoil.")
    if stocks.max() > terms.room:
        fullest = position.month + int(stocks.argmax())
        cautions.append(f"Stock and open orders alone exceed the storage limit in {fullest}.")
    if terms.maximum_order is not None and terms.maximum_order < position.demands.mean():
        cautions.append(
            "The maximum order is below the mean demand, so supply cannot keep up for long."
        )
    if not np.isclose(decision.order, decision.wanted, rtol=1e-6, atol=0):
        causes = "charge, breaks and limits" if terms.rewards_size else "limits"
        cautions.append(f"Without your {causes}, the order would be {in_full(decision.wanted)}.")
    is_covered = spare[lead:].min() + decision.order >= -position.noise
    has_later_demand = position.demands[count:].any()
    is_unspoilt = terms.shelf_life is None or terms.shelf_life > horizon + 1
    if pays_beyond_horizon and is_covered and has_later_demand and is_unspoilt:
        months = "1 month" if horizon == 1 else f"{horizon} months"
        cautions.append(
            f"The horizon is what limits this order: it would pay to cover more than {months} "
            "ahead. If you can, raise --horizon."
        )
    return cautions
