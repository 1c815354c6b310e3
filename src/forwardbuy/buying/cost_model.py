"""The one model of what a schedule of orders costs, and of whether it is allowed."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from forwardbuy.buying.terms import Flows, OrderCost, PriceBreaks, Terms
from forwardbuy.model.arrays import Array


@dataclass(frozen=True)
class Position:
    """The opening stock, and the demands and deliveries due from this month on.

    `goes_on` says whether there is demand after the last of these months.
    """

    month: pd.Period
    on_hand: float
    demands: Array
    deliveries: Array
    goes_on: bool = False

    @property
    def noise(self) -> float:
        """An amount that is only rounding."""
        return 1e-9 * float(max(self.demands.max(), self.on_hand) or 1.0)


class Costs(NamedTuple):
    """Each month's payments: for the goods, for placing the order, and for keeping stock."""

    purchase: Array
    ordering: Array
    holding: Array


@dataclass(frozen=True)
class CostModel:
    """A position under some terms, with each month's price p and holding cost h.

    A schedule has an order for each month, which pays that month's price and arrives after the
    lead time. Stock that is left at the end is worth `closing_price` a unit, less any discount.
    """

    position: Position
    terms: Terms
    prices: Array
    holding: Array
    closing_price: float = 0.0

    @cached_property
    def usable(self) -> Array:
        """The most closing stock that can be used before it spoils, by month."""
        demands, life = self.position.demands, self.terms.shelf_life
        if life is None:
            return np.full(len(demands), np.inf)
        later_demand = demands.mean() if self.position.goes_on else 0.0
        totals = np.cumsum(np.pad(demands, (0, life - 1), constant_values=later_demand))
        return np.asarray(totals[life - 1 :] - totals[: len(demands)])

    @property
    def safety_stocks(self) -> Array:
        """The least closing stock by month: the safety stock, or as much of it as can be used."""
        return np.minimum(self.usable, self.terms.safety_stock)

    @cached_property
    def stocks_without_orders(self) -> Array:
        """Each month's closing stock if nothing more is ordered; negative if short."""
        return self._stocks(self.position.deliveries)[0]

    @property
    def leftover_price(self) -> float:
        """What a unit left at the end is worth: no more than it could be bought for."""
        return self.closing_price * min(self.terms.tiers.values())

    def _stocks(self, deliveries: Array) -> tuple[Array, Array]:
        """Return the closing stocks, and what spoils, which is written off as it arrives."""
        unspoilt = self.position.on_hand + np.cumsum(deliveries - self.position.demands)
        spoiled_so_far = np.maximum.accumulate(np.maximum(unspoilt - self.usable, 0.0))
        return unspoilt - spoiled_so_far, np.diff(spoiled_so_far, prepend=0.0)

    def flows(self, orders: Array) -> Flows:
        """Return the deliveries and stocks that follow if these are the only orders."""
        months, lead = len(self.position.demands), self.terms.lead_time
        placed = np.zeros(months)
        placed[: len(orders)] = orders
        deliveries = self.position.deliveries.astype(float)
        deliveries[lead:] += placed[: months - lead]
        stocks, spoiled = self._stocks(deliveries)
        is_open = np.arange(months) >= lead
        noise = self.position.noise
        return Flows(
            placed,
            deliveries,
            stocks,
            spoiled,
            self.usable,
            self.stocks_without_orders,
            is_open,
            noise,
        )

    def position_in(self, span: slice, earlier_orders: Array) -> Position:
        """Return the position over some of the months, given the orders before them."""
        whole, flows = self.position, self.flows(earlier_orders)
        stock = max(float(flows.stocks[span.start - 1]), 0.0) if span.start else whole.on_hand
        goes_on = whole.goes_on or bool(whole.demands[span.stop : span.stop + 1].any())
        month = whole.month + span.start
        return Position(month, stock, whole.demands[span], flows.deliveries[span], goes_on)

    def price_factors(self, orders: Array) -> Array:
        """Return what the price breaks multiply each order's price by."""
        return PriceBreaks(self.terms.price_breaks).factors(orders)

    def cash_for(self, first_orders: Array) -> Array:
        """Return what each of these orders would pay if it were placed now."""
        goods = self.prices[0] * self.price_factors(first_orders) * first_orders
        return np.asarray(goods + OrderCost(self.terms.order_cost).charges(first_orders))

    def costs(self, flows: Flows) -> Costs:
        """Return what is paid in each month."""
        return Costs(
            purchase=self.prices * self.price_factors(flows.orders) * flows.orders,
            ordering=OrderCost(self.terms.order_cost).charges(flows.orders),
            holding=self.holding * flows.stocks.clip(min=0.0),
        )

    def total(self, orders: Array) -> float:
        """Return all that a schedule pays, less the worth of the stock that it leaves."""
        flows = self.flows(orders)
        return float(np.sum(self.costs(flows)) - self.leftover_price * flows.stocks[-1])

    def allows(self, orders: Array) -> bool:
        """Say whether a schedule meets every month's demand within every limit."""
        flows = self.flows(orders)
        if (flows.stocks < -flows.noise).any():
            return False
        return not any(limit.is_broken(flows).any() for limit in self.terms.limits)
