"""The terms of purchase: the buyer's costs, limits and attitude to risk, each declared once.

The command line reads these declarations for `--help`, so nothing numerical is imported here.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from itertools import pairwise
from numbers import Real
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.errors import ForwardbuyError, printable

if TYPE_CHECKING:
    from forwardbuy.model.arrays import Array


def check_amount(name: str, value: object) -> float:
    """Return a number that is finite and not negative, or refuse it by name."""
    if not isinstance(value, Real) or not 0 <= float(value) < 1e100:
        raise ForwardbuyError(f"{name} is {value}; it must be a finite number, zero or more.")
    return float(value)


class Flows(NamedTuple):
    """What follows from a schedule of orders, by month. `noise` is an amount that is rounding.

    `stocks` are closing stocks (the paper's I_i), and negative when demand is not met. `usable` is
    the most stock that could be used before it spoils, and `stocks_without_orders` the closing
    stocks if none were placed. `is_open` marks the months in which one of the orders can arrive.
    """

    orders: Array
    deliveries: Array
    stocks: Array
    spoiled: Array
    usable: Array
    stocks_without_orders: Array
    is_open: Any
    noise: float


class Term:
    """A field of `Terms`, whose flag and list heading are its `name`."""

    name: ClassVar[str]
    help: ClassVar[str]
    metavar: ClassVar[str] = "N"
    is_repeated: ClassVar[bool] = False

    def __init__(self, value: Any) -> None:
        self.value = value

    @classmethod
    def words(cls) -> str:
        """Return the name as it is said."""
        return cls.name.replace("_", " ")

    @classmethod
    def checked(cls, value: Any) -> Any:
        """Return a value that the term can have, or refuse it."""
        check_amount(f"The {cls.words()}", value)
        return value

    def describe(self) -> str:
        """Return the term and its value, for a sentence."""
        return f"the {self.words()} of {self.value:,.10g}"


class WholeMonths(Term):
    """A term that is a number of months."""

    allowed: ClassVar[range]

    @classmethod
    def checked(cls, value: Any) -> int:
        """Refuse a part of a month, and say which way to round it."""
        months = check_amount(f"The {cls.words()}", value)
        if months not in cls.allowed:
            raise ForwardbuyError(
                f"The {cls.words()} is {months:g}; give {cls.allowed[0]} to {cls.allowed[-1]} "
                f"whole months.{cls.rounding_advice(months) if months % 1 else ''}"
            )
        return int(months)

    @classmethod
    def rounding_advice(cls, months: float) -> str:
        """Return the safe whole number for a fraction, as a sentence after a space."""
        return f" Round it down to {max(int(months), cls.allowed[0])}."


class Limit(Term):
    """A term that forbids some schedules of orders."""

    def is_broken(self, flows: Flows) -> Any:
        """Return a mask of the months in which a schedule breaks the limit."""
        raise NotImplementedError


class HoldingRate(Term):
    """The yearly cost of keeping stock, as a fraction of its value at the month's price."""

    name = "holding_rate"
    help = "Yearly cost of keeping stock, as a fraction of its value.  [default: 0.10]"

    @classmethod
    def checked(cls, value: Any) -> Any:
        """Refuse a percentage that was given for a fraction."""
        if (rate := super().checked(value)) > 2:
            raise ForwardbuyError(
                f"A holding rate of {rate:g} means {rate:.0%} a year. "
                f"Give a fraction: {rate / 100:g} for {rate:g}%."
            )
        return rate


class HoldingCost(Term):
    """The cost of keeping one unit for a month (the paper's h)."""

    name = "holding_cost"
    help = "Or the cost of keeping one unit for a month."


class Risk(Term):
    """The buyer's aversion to risk, free of units: λ = risk / (mean demand × price)."""

    name = "risk"
    help = (
        "The percentage of a month's bill that you would pay to be rid of a typical swing of 10% "
        "in it. 0 minds only the expected cost."
    )


class RiskWeight(Term):
    """The paper's k: λ = k / mean demand²."""

    name = "risk_weight"
    help = "Or the paper's k, which depends on your units."


class OrderCost(Term):
    """A fixed charge for each order placed."""

    name = "order_cost"
    help = "A fixed charge for each order placed, such as freight."

    def charges(self, orders: Array) -> Array:
        """Return the charge on each order."""
        charges: Array = self.value * (orders > 0)
        return charges


class PriceBreaks(Term):
    """Discounts on every unit of a large order, by the quantity from which each applies."""

    name = "price_breaks"
    help = "From that quantity on, every unit of an order costs so much less. May be repeated."
    metavar = "500=-2%"
    is_repeated = True

    @classmethod
    def words(cls) -> str:
        """Name one break, as its flag and heading do."""
        return "price break"

    @staticmethod
    def parse(texts: Iterable[str]) -> dict[float, float]:
        """Read breaks that are written as 500=-2%."""
        breaks: dict[float, float] = {}
        for text in texts:
            match = re.fullmatch(r"\s*(\d*\.?\d+)\s*=\s*([+-]?\d*\.?\d+)\s*%\s*", text)
            if not match or float(match[1]) in breaks:
                raise ForwardbuyError(
                    f"The price break {printable(text)!r} repeats a quantity, or is not a quantity "
                    "and a percentage. Write the discount, not the price, as in 1000=-2%, with no "
                    "mark for thousands."
                )
            breaks[float(match[1])] = float(match[2]) / 100
        return breaks

    @classmethod
    def checked(cls, value: Any) -> dict[float, float] | None:
        """Return the breaks in rising order, if each is a discount and none is less than before."""
        if not isinstance(value, Mapping):
            raise ForwardbuyError("Give price breaks by quantity, as in {500: -0.02} for 2% less.")
        for quantity, change in value.items():
            check_amount("The quantity of a price break", quantity)
            if not isinstance(change, Real) or not -1 < float(change) <= 0:
                raise ForwardbuyError(
                    f"The price break at {quantity:,.10g} changes the price by {change!r} of it. "
                    "A break is a discount: write 500=-2%, or in Python {500: -0.02}."
                )
        breaks = {float(quantity): float(value[quantity]) for quantity in sorted(value)}
        for smaller, larger in pairwise(breaks):
            if breaks[larger] > breaks[smaller]:
                raise ForwardbuyError(
                    f"The price break at {larger:,.10g} takes less off than that at "
                    f"{smaller:,.10g}. Give each as the whole discount from the plain price."
                )
        return breaks or None

    def factors(self, orders: Array) -> Array:
        """Return what multiplies the price of each order."""
        factors = 0.0 * orders + 1.0
        for quantity, change in (self.value or {}).items():
            factors[orders >= quantity * (1 - 1e-9)] = 1 + change
        return factors

    def describe(self) -> str:
        """Return the breaks as they are written."""
        breaks = (
            f"{quantity:.10g}={100 * change:.10g}%" for quantity, change in self.value.items()
        )
        return f"the price break {' and '.join(breaks)}"


class Horizon(WholeMonths):
    """How many months ahead an order may cover for the sake of its price (the paper's n)."""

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
        return flows.stocks > flows.stocks_without_orders.clip(min=self.value) + flows.noise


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


TERMS: dict[str, type[Term]] = {
    term.name: term
    for term in (
        Horizon,
        HoldingRate,
        HoldingCost,
        Risk,
        RiskWeight,
        LeadTime,
        MinimumOrder,
        OrderMultiple,
        MaximumOrder,
        SafetyStock,
        StorageLimit,
        OrderCost,
        PriceBreaks,
        ShelfLife,
    )
}
OVERRIDDEN_RATE = Notice(
    NoticeKind.UNUSED_OPTION,
    "Both a holding cost and a holding rate are given. The cost is used, and the rate is not.",
)


@dataclass(frozen=True, kw_only=True)
class Terms:
    """How the buyer buys. Quantities are in the demand's unit, and money in the prices'.

    Attributes:
        horizon: Months ahead that an order may cover for the sake of its price (the paper's n).
        holding_rate: Yearly cost of keeping stock, as a fraction of its value at the month's price.
        holding_cost: Cost of keeping one unit for a month (the paper's h), in place of the rate.
        risk: The percentage of a month's bill that the buyer would pay to be rid of a 10% standard
            deviation in it; λ = risk / (mean demand × price). None takes the policy's default.
        risk_weight: The paper's k, in place of `risk`; λ = k / mean demand². It depends on units.
        lead_time: Whole months from an order, at that month's price, to its delivery.
        storage_limit: The most stock that may be carried from one month into the next.
        minimum_order: The smallest order other than none.
        order_multiple: Orders are whole multiples of this; 0 for any amount.
        maximum_order: The largest order in one month.
        safety_stock: The least stock to carry from one month into the next.
        order_cost: A fixed charge for each order placed.
        price_breaks: Discounts by quantity: with {500: -0.02}, every unit of an order of 500 or
            more costs 2% less.
        shelf_life: Months that a delivery can serve, its own included.
    """

    horizon: int = 6
    holding_rate: float = 0.10
    holding_cost: float | None = None
    risk: float | None = None
    risk_weight: float | None = None
    lead_time: int = 0
    storage_limit: float | None = None
    minimum_order: float = 0.0
    order_multiple: float = 0.0
    maximum_order: float | None = None
    safety_stock: float = 0.0
    order_cost: float = 0.0
    price_breaks: Mapping[float, float] | None = field(default=None, hash=False)
    shelf_life: int | None = None

    def __post_init__(self) -> None:
        for each in fields(self):
            value = getattr(self, each.name)
            if value is not None or each.default is not None:
                object.__setattr__(self, each.name, TERMS[each.name].checked(value))
        if self.risk is not None and self.risk_weight is not None:
            raise ForwardbuyError("Both a risk and a risk weight are set; give only one.")
        if self.safety_stock > self.room:
            raise ForwardbuyError(
                "The safety stock is above the storage limit. Change one of them."
            )
        if self.safety_stock and self.shelf_life == 1:
            raise ForwardbuyError(
                "With a shelf life of 1, nothing lasts into the next month, so there can be no "
                "safety stock. Change one of them."
            )
        smallest, largest = self.lot_sizes
        if smallest > largest or not largest:
            raise ForwardbuyError(
                f"The maximum order of {self.maximum_order:,.10g} allows no order at all. Raise "
                "it, or lower the minimum order or the multiple."
            )

    def holding_at(self, price: float) -> float:
        """Return h at this month's price."""
        from forwardbuy.model.prices import monthly_holding  # It imports numpy.

        if self.holding_cost is not None:
            return self.holding_cost
        return monthly_holding(price, self.holding_rate)

    def _rounded_up(self, quantity: float) -> float:
        step = float(self.order_multiple)
        return step * max(math.ceil(quantity / step - 1e-9), 1) if step else float(quantity)

    @property
    def lot_sizes(self) -> tuple[float, float]:
        """The smallest and the largest order other than none."""
        largest = math.inf if self.maximum_order is None else float(self.maximum_order)
        if self.order_multiple and math.isfinite(largest):
            largest = self.order_multiple * math.floor(largest / self.order_multiple + 1e-9)
        return self._rounded_up(self.minimum_order), float(largest)

    @property
    def tiers(self) -> dict[float, float]:
        """What multiplies the price, by the smallest allowed order that earns it."""
        smallest, largest = self.lot_sizes
        tiers = {smallest: 1.0}
        for quantity, change in (self.price_breaks or {}).items():
            if (size := max(self._rounded_up(quantity), smallest)) <= largest:
                tiers[size] = 1 + change
        return tiers

    @property
    def has_lots(self) -> bool:
        """Whether the months' orders bear on each other, and so must be planned together."""
        return self.lot_sizes != (0.0, math.inf) or self.rewards_size or bool(self.shelf_life)

    @property
    def rewards_size(self) -> bool:
        """Whether a larger order can cost less for each unit."""
        return bool(self.order_cost or self.price_breaks)

    @property
    def limits(self) -> list[Limit]:
        """The limits that are in force."""
        given = [each.name for each in fields(self) if getattr(self, each.name) != each.default]
        terms = [term(getattr(self, name)) for name, term in TERMS.items() if name in given]
        return [term for term in terms if isinstance(term, Limit)]

    @property
    def notices(self) -> list[Notice]:
        """What the buyer should know of how the terms are taken."""
        is_overridden = self.holding_cost is not None and self.holding_rate != Terms.holding_rate
        return [OVERRIDDEN_RATE] if is_overridden else []

    @property
    def room(self) -> float:
        """The storage limit, or infinity."""
        return math.inf if self.storage_limit is None else self.storage_limit
