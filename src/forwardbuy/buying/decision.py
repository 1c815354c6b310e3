"""One month's order, within the buyer's limits. `plan` and `backtest` both call `decide`."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.buying.terms import Terms
from forwardbuy.errors import ForwardbuyError
from forwardbuy.policy.ordering import cover, order_up_to
from forwardbuy.policy.programs import Objective, cost_with_supply
from forwardbuy.policy.rules import Rule
from forwardbuy.policy.waiting import allowances, waiting_gains


@dataclass(frozen=True)
class Position:
    """The opening stock, and the demands and deliveries due from this month on."""

    month: pd.Period
    on_hand: float
    demands: Array
    deliveries: Array

    def closing_stocks(self) -> Array:
        """Return each month's closing stock if nothing more is ordered; negative if short."""
        return self.on_hand + np.cumsum(self.deliveries - self.demands)


class Decision(NamedTuple):
    """The order, what the policy would order without limits, and what it holds for each lead."""

    order: float
    wanted: float
    held: Array


def decide(
    rule: Rule,
    objective: Objective,
    position: Position,
    terms: Terms,
    earmarked: Array | None = None,
) -> Decision:
    """Return the order that arrives after the lead time, and the paper's q_j for `earmarked`."""
    lead, stocks = terms.lead_time, position.closing_stocks()
    noise = 1e-9 * max(position.demands.max(), position.on_hand)
    _check_before_delivery(position, lead, noise)
    demands = position.demands[lead : lead + 1 + len(objective.forecast.mean)]
    if not len(demands):
        return Decision(0.0, 0.0, np.zeros(0))
    (means, covariance), aversion = objective.forecast, objective.risk_aversion
    gains = waiting_gains(objective.price, means[: len(demands) - 1], objective.holding_cost)
    indices = rule.indices(gains, covariance if aversion else None)
    kept = (
        np.zeros(len(gains)) if earmarked is None or not rule.earmarks else earmarked[: len(gains)]
    )
    held = np.maximum(kept, cover(demands[1:], allowances(indices, aversion)))
    # What will have arrived by each month; a later delivery cannot serve an earlier month.
    supplies = stocks[lead : lead + len(demands)] + np.cumsum(demands)
    wanted = max(
        float(order_up_to(supply, demands[0], held[:months]) - supply)
        for months, supply in enumerate(supplies)
    )
    wanted = wanted if wanted > noise else 0.0
    least = max(-stocks[lead], 0.0)
    # Stock that is already over the limit leaves no room, but is no reason to refuse.
    most = max(terms.room - stocks[lead:].max(), 0.0)
    orders = _nearest_lots(min(wanted, most), terms, noise)
    allowed = [order for order in orders if least - noise <= order <= most + noise]
    if not allowed:
        smallest = _nearest_lots(least, terms, noise)[-1]
        fullest = lead + int(stocks[lead:].argmax())
        raise ForwardbuyError(
            f"Demand in {position.month + lead} needs an order of at least {smallest:,.10g}, which "
            f"would leave {stocks[fullest] + smallest:,.10g} in stock after "
            f"{position.month + fullest}, above the storage limit of {terms.room:,.10g}. Raise the "
            "limit, lower the minimum order or the multiple, or postpone an open order."
        )
    if len(allowed) > 1:
        # Cost is convex in the order, so the best lot is one of the two around the best amount.
        smaller, larger = (
            objective.price * order + cost_with_supply(objective, demands, supplies + order)
            for order in allowed
        )
        allowed = allowed[1:] if larger < smaller - noise else allowed
    # Only what the limits let the policy buy can be reserved, for the nearest months first.
    spare = max(stocks[lead] + allowed[0] - kept.sum(), 0.0)
    gained = np.diff(np.minimum(np.cumsum(held - kept), spare), prepend=0.0)
    return Decision(allowed[0], wanted, kept + gained)


def _check_before_delivery(position: Position, lead: int, noise: float) -> None:
    for step, stock in enumerate(position.closing_stocks()[:lead]):
        if stock < -noise:
            raise ForwardbuyError(
                f"Stock runs short by {-stock:,.10g} in {position.month + step}, and with a lead "
                f"time of {lead} an order placed now arrives in {position.month + lead}. List the "
                "deliveries that are due as open orders, or get that amount sooner elsewhere."
            )


def _nearest_lots(amount: float, terms: Terms, noise: float) -> list[float]:
    """Return `amount` if it may be ordered, and else the possible orders just below and above."""
    step, smallest = terms.order_multiple, terms.minimum_order
    lots = [amount]
    if step:
        smallest = step * max(math.ceil(smallest / step - 1e-9), 1)
        lots = [
            step * math.floor((amount + noise) / step),
            step * math.ceil((amount - noise) / step),
        ]
    if amount <= noise:
        return [0.0]
    if amount < smallest - noise:
        return [0.0, float(smallest)]
    return sorted({float(max(lot, smallest)) for lot in lots})
