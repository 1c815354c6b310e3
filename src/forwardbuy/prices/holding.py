"""The cost of keeping stock."""

from typing import TypeVar

from forwardbuy.arrays import Array

Price = TypeVar("Price", float, Array)


def monthly_holding(price: Price, rate: float) -> Price:
    """Return h, the cost of keeping one unit for a month, at `rate` a year of `price`."""
    return price * rate / 12
