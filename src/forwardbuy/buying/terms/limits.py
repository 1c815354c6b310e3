"""The limits on timing, on stock and on the size of an order."""

import math
from typing import Any

from forwardbuy.buying.terms.term import Flows, Limit, WholeMonths


class Horizon(WholeMonths):
    """How far ahead to bet on prices (the paper's n)."""

    name = "horizon"
    help = "Months ahead that an order may cover for the sake of its price.  [default: 6]"
    allowed = range(1, 25)


class LeadTime(WholeMonths):
    """The months from an order, at that month's price, to its delivery."""

    name = "lead_time"
    help = "Whole months from order to delivery.  [default: 0]"
    allowed = range(25)

    @classmethod
    def rounding_advice(cls, months: float) -> str:
        """Advise the later month, which is the safe one."""
        return f" Round it up to {math.ceil(months)}, so that no delivery is counted on too soon."


class ShelfLife(WholeMonths, Limit):
    """The months that a delivery can serve. The oldest stock is used first."""

    name = "shelf_life"
    help = "Months that a delivery can serve, its own included. Stock on hand counts as new."
    allowed = range(1, 121)

    def is_broken(self, flows: Flows) -> Any:
        """Mark stock that is kept although it cannot be used in time."""
        return flows.stocks > flows.usable + flows.noise


class StorageLimit(Limit):
    """The most stock that is carried from one month into the next."""

    name = "storage_limit"
    help = "The most stock that you can carry into the next month."

    def is_broken(self, flows: Flows) -> Any:
        """Mark the months that the orders overfill. Stock that is there anyway breaks nothing."""
        return flows.stocks > flows.idle_stocks.clip(min=self.value) + flows.noise


class SafetyStock(Limit):
    """The least stock that is carried from one month into the next."""

    name = "safety_stock"
    help = "The least stock to carry into the next month."

    def is_broken(self, flows: Flows) -> Any:
        """Mark the months that fall short. Stock that could only spoil is not asked for."""
        return flows.is_open & (flows.stocks < flows.usable.clip(max=self.value) - flows.noise)


class MinimumOrder(Limit):
    """The smallest order other than none."""

    name = "minimum_order"
    help = "The smallest order other than none."

    def is_broken(self, flows: Flows) -> Any:
        """Mark the orders that are too small."""
        return (flows.orders > flows.noise) & (flows.orders < self.value - flows.noise)


class MaximumOrder(Limit):
    """The largest order in one month."""

    name = "maximum_order"
    help = "The largest order in one month."

    def is_broken(self, flows: Flows) -> Any:
        """Mark the orders that are too large."""
        return flows.orders > self.value + flows.noise


class OrderMultiple(Limit):
    """The pack in which orders come."""

    name = "order_multiple"
    help = "Order only whole multiples of this."

    def is_broken(self, flows: Flows) -> Any:
        """Mark the orders that split a pack."""
        return abs(flows.orders - self.value * (flows.orders / self.value).round()) > flows.noise
