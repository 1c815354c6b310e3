"""One month's order, within the buyer's limits. `plan` and `backtest` both call `decide`."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.buying.deciding.lots import Lots
from forwardbuy.buying.terms.terms import Terms
from forwardbuy.errors import ForwardbuyError
from forwardbuy.policy.names import BASELINE
from forwardbuy.policy.ordering import cover, order_up_to
from forwardbuy.policy.programs import Objective, cost_with_supply
from forwardbuy.policy.rules import Rule
from forwardbuy.policy.waiting import allowances, waiting_gains

_BEYOND_HORIZON = 12  # months of lots that are planned too, to value stock and avoid dead ends


def months_in_view(terms: Terms) -> int:
    """Return how many months of demand a decision looks at, this one included."""
    return terms.lead_time + 1 + terms.horizon + _BEYOND_HORIZON


@dataclass(frozen=True)
class Position:
    """The opening stock, and the demands and deliveries due from this month on."""

    month: pd.Period
    on_hand: float
    demands: Array
    deliveries: Array

    @property
    def noise(self) -> float:
        """An amount that is only rounding."""
        return 1e-9 * float(max(self.demands.max(), self.on_hand) or 1.0)

    def closing_stocks(self) -> Array:
        """Return each month's closing stock if nothing more is ordered; negative if short."""
        return self.on_hand + np.cumsum(self.deliveries - self.demands)

    def lots(self, terms: Terms, horizon: int) -> Lots:
        """Return the bounds on the orders that arrive from the lead time on."""
        return Lots.within(self.closing_stocks()[terms.lead_time :], terms, horizon, self.noise)


class Decision(NamedTuple):
    """The order, what the policy would order without limits, and what it holds for each lead.

    With lots, `planned` has every month's order, and `then_as_needed` the smallest ones that can
    follow today's. `warning` names a month beyond the horizon that cannot be met.
    """

    order: float
    wanted: float
    held: Array
    planned: Array | None = None
    then_as_needed: Array | None = None
    warning: str = ""


def decide(
    rule: Rule,
    objective: Objective,
    position: Position,
    terms: Terms,
    earmarked: Array | None = None,
    in_full: bool = False,
) -> Decision:
    """Return the order that arrives after the lead time; later lots too if `in_full`.

    `earmarked` is the paper's q_j, and `held` its new value.
    """
    lead, horizon = terms.lead_time, len(objective.forecast.mean)
    _check_before_delivery(position, lead)
    demands = position.demands[lead : lead + 1 + horizon]
    # What will have arrived by each month; a later delivery cannot serve an earlier month.
    spare = position.closing_stocks()[lead : lead + len(demands)] - terms.safety_stock
    supplies = spare + np.cumsum(demands)
    kept = np.zeros(len(demands) - 1)
    if earmarked is not None and rule.earmarks:
        kept = earmarked[: len(kept)]
    held = np.maximum(kept, cover(demands[1:], _allowances(rule, objective, len(kept))))
    wanted = max(
        float(order_up_to(supply, demands[0], held[:months]) - supply)
        for months, supply in enumerate(supplies)
    )
    wanted = wanted if wanted > position.noise else 0.0
    lots = position.lots(terms, horizon)
    decision = Decision(min(wanted, float(lots.most[0])), wanted, held)
    if terms.has_lots or (lots.least > lots.most + lots.noise).any():
        problem = _LotProblem(rule, objective, position, terms, demands, supplies)
        decision = problem.solve(lots, decision, in_full)
    # Only what the limits let the policy buy can be reserved, for the nearest months first.
    unreserved = max(spare[0] + decision.order - kept.sum(), 0.0)
    gained = np.diff(np.minimum(np.cumsum(held - kept), unreserved), prepend=0.0)
    return decision._replace(held=kept + gained)


def _allowances(rule: Rule, objective: Objective, leads: int) -> Array:
    (means, covariance), aversion = objective.forecast, objective.risk_aversion
    gains = waiting_gains(objective.price, means[:leads], objective.holding_cost)
    return allowances(rule.indices(gains, covariance if aversion else None), aversion)


def _check_before_delivery(position: Position, lead: int) -> None:
    for step, stock in enumerate(position.closing_stocks()[:lead]):
        if stock < -position.noise:
            raise ForwardbuyError(
                f"Stock runs short by {-stock:,.10g} in {position.month + step}, and with a lead "
                f"time of {lead} an order placed now arrives in {position.month + lead}. List the "
                "deliveries that are due as open orders, or get that amount sooner elsewhere."
            )


@dataclass(frozen=True)
class _LotProblem:
    rule: Rule
    objective: Objective
    position: Position
    terms: Terms
    demands: Array
    supplies: Array

    def solve(self, lots: Lots, free: Decision, in_full: bool) -> Decision:
        """Return the best first lot, given the decision that would be best without lots."""
        warning = ""
        lots, costs = self._priced(lots, free.order)
        if not len(lots.choices(costs)):
            if (met := lots.months_met()) < len(lots.least):
                warning = self._unmet(met)
                if met < len(self.demands):
                    raise ForwardbuyError(warning)
            lots, costs = self._priced(lots.relaxed(met), free.order)
        places = lots.choices(costs)
        orders, expected = lots.totals[0][places], costs[0][places]
        best = 0 if self.rule.name == BASELINE else int(expected.argmin())
        if self.objective.risk_aversion:
            near = orders.searchsorted(free.order - lots.noise)
            tried = np.unique(np.clip([best, near - 1, near], 0, len(orders) - 1)).tolist()
            best = min(
                tried, key=lambda p: expected[p] + (self._premium(orders[p]) if tried[1:] else 0)
            )
        decision = free._replace(order=lots.exact(orders[best]), warning=warning)
        if not in_full:
            return decision
        planned = lots.orders(costs, decision.order, self.rule.name == BASELINE)
        return decision._replace(
            planned=planned, then_as_needed=lots.orders(costs, decision.order, True)
        )

    def _priced(self, lots: Lots, ideal: float) -> tuple[Lots, list[Array]]:
        count, step = len(lots.least), self.terms.order_multiple
        if self.objective.risk_aversion:
            around = (
                [step * np.floor(ideal / step), step * np.ceil(ideal / step)] if step else [ideal]
            )
            lots = replace(lots, known=[np.append(o, np.full(count - 1, np.nan)) for o in around])
        known = np.append(self.objective.price, self.objective.forecast.mean)
        prices = known[np.minimum(np.arange(count), len(known) - 1)]
        goes_on = len(self.position.demands) == months_in_view(self.terms)
        return lots, lots.costs(prices, self.objective.holding_cost, prices[-1] * goes_on)

    def _premium(self, order: float) -> float:
        """Return what risk adds to OM(i)'s optimum, once `order` is placed."""
        supplies, cost = self.supplies + order, self.objective.holding_cost
        stocks = np.maximum(supplies, self.demands[0]) - np.cumsum(self.demands)
        bought = np.maximum.accumulate(np.maximum(-stocks, 0.0))
        # Without risk, what is left for a month is bought in the cheapest month on the way.
        held = cost * np.arange(1, len(stocks))
        cheapest = np.minimum.accumulate(self.objective.forecast.mean[: len(held)] - held) + held
        neutral = np.diff(bought) @ cheapest + cost * (stocks + bought).sum()
        return float(cost_with_supply(self.objective, self.demands, supplies) - neutral)

    def _unmet(self, step: int) -> str:
        terms, month = self.terms, self.position.month + self.terms.lead_time + step
        stocks = self.position.closing_stocks()[terms.lead_time :]
        limits = {
            "minimum order": terms.minimum_order,
            "order multiple": terms.order_multiple,
            "maximum order": terms.maximum_order,
            "safety stock": terms.safety_stock,
        }
        named = [f"the {name} of {value:,.10g}" for name, value in limits.items() if value]
        if terms.storage_limit is not None:
            named.append(f"the storage limit of {terms.storage_limit:,.10g}")
        has_open = self.position.deliveries[terms.lead_time :].any()
        return (
            f"Demand in {month} cannot be met: {terms.safety_stock - stocks[step]:,.10g} more must "
            f"arrive by then, and no orders do that within {' and '.join(named)}. Ease one of these"
            f"{', postpone an open order,' if has_open else ''} or find another source."
        )
