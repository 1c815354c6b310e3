"""The buyer's costs, limits and attitude to risk, together."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields

from forwardbuy.buying.terms import costs, limits
from forwardbuy.buying.terms.term import Limit, Term
from forwardbuy.errors import ForwardbuyError

TERMS: dict[str, type[Term]] = {
    term.name: term
    for term in (
        limits.Horizon,
        costs.HoldingRate,
        costs.HoldingCost,
        costs.Risk,
        costs.RiskWeight,
        limits.LeadTime,
        limits.MinimumOrder,
        limits.OrderMultiple,
        limits.MaximumOrder,
        limits.SafetyStock,
        limits.StorageLimit,
        costs.OrderCost,
        costs.PriceBreaks,
        limits.ShelfLife,
    )
}
OVERRIDDEN_RATE = (
    "Both a holding cost and a holding rate are given. The cost is used, and the rate is not."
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
    def notices(self) -> list[str]:
        """What the buyer should know of how the terms are taken."""
        is_overridden = self.holding_cost is not None and self.holding_rate != Terms.holding_rate
        return [OVERRIDDEN_RATE] if is_overridden else []

    @property
    def room(self) -> float:
        """The storage limit, or infinity."""
        return math.inf if self.storage_limit is None else self.storage_limit
