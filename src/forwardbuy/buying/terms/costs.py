"""What stock and orders cost beyond the price, and what risk is worth to the buyer."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from itertools import pairwise
from numbers import Real
from typing import TYPE_CHECKING, Any

from forwardbuy.buying.terms.term import Term, check_amount
from forwardbuy.errors import ForwardbuyError, printable

if TYPE_CHECKING:
    from forwardbuy.model.arrays import Array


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
