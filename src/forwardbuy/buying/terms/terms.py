"""The buyer's costs, limits and attitude to risk."""

import math
from dataclasses import dataclass, fields
from numbers import Real

from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.holding import monthly_holding

OVERRIDDEN_RATE = (
    "Both a holding cost and a holding rate are given. The cost is used, and the rate is not."
)


def check_amount(name: str, value: object) -> float:
    """Return a number that is finite and not negative, or refuse it by name."""
    if not isinstance(value, Real) or not 0 <= float(value) < 1e100:
        raise ForwardbuyError(f"{name} is {value}; it must be a finite number, zero or more.")
    return float(value)


@dataclass(frozen=True, kw_only=True)
class Terms:
    """How the buyer buys. Quantities are in the demand's unit, and money in the prices'.

    Attributes:
        horizon: Months ahead that an order may cover (the paper's n).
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

    def __post_init__(self) -> None:
        for field in fields(self):
            if (value := getattr(self, field.name)) is not None or field.default is not None:
                check_amount(f"The {field.name.replace('_', ' ')}", value)
        for name, least in (("horizon", 1), ("lead_time", 0)):
            if (months := getattr(self, name)) not in range(least, 25):
                raise ForwardbuyError(
                    f"The {name.replace('_', ' ')} is {months}; give {least} to 24 whole months."
                )
            object.__setattr__(self, name, int(months))
        if self.holding_rate > 2:
            raise ForwardbuyError(
                f"A holding rate of {self.holding_rate:g} means {self.holding_rate:.0%} a year. "
                f"Give a fraction: {self.holding_rate / 100:g} for {self.holding_rate:g}%."
            )
        if self.risk is not None and self.risk_weight is not None:
            raise ForwardbuyError("Both a risk and a risk weight are set; give only one.")
        if self.safety_stock > self.room:
            raise ForwardbuyError(
                "The safety stock is above the storage limit. Change one of them."
            )
        smallest, largest = self.lot_sizes
        if smallest > largest or not largest:
            raise ForwardbuyError(
                f"The maximum order of {self.maximum_order:,.10g} allows no order at all. Raise "
                "it, or lower the minimum order or the multiple."
            )

    def holding_at(self, price: float) -> float:
        """Return h at this month's price."""
        return (
            monthly_holding(price, self.holding_rate)
            if self.holding_cost is None
            else self.holding_cost
        )

    @property
    def lot_sizes(self) -> tuple[float, float]:
        """The smallest and the largest order other than none."""
        smallest, largest = (
            float(self.minimum_order),
            math.inf if self.maximum_order is None else float(self.maximum_order),
        )
        if step := float(self.order_multiple):
            smallest = step * max(math.ceil(smallest / step - 1e-9), 1)
            largest = (
                step * math.floor(largest / step + 1e-9) if math.isfinite(largest) else largest
            )
        return smallest, largest

    @property
    def has_lots(self) -> bool:
        """Whether some sizes of order are not allowed."""
        return self.lot_sizes != (0.0, math.inf)

    @property
    def notices(self) -> list[str]:
        """What the buyer should know of how the terms are taken."""
        is_overridden = self.holding_cost is not None and self.holding_rate != Terms.holding_rate
        return [OVERRIDDEN_RATE] if is_overridden else []

    @property
    def room(self) -> float:
        """The storage limit, or infinity."""
        return math.inf if self.storage_limit is None else self.storage_limit
