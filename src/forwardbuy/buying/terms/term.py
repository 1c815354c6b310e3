"""What a term of purchase is: one class, which declares it and says what it does to a schedule.

The command line reads these declarations for `--help`, so nothing numerical is imported here.
"""

from __future__ import annotations

from numbers import Real
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from forwardbuy.errors import ForwardbuyError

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
    the most stock that could be used before it spoils, and `idle_stocks` the closing stocks
    without any of the orders. `is_open` marks the months in which one of the orders can arrive.
    """

    orders: Array
    deliveries: Array
    stocks: Array
    spoiled: Array
    usable: Array
    idle_stocks: Array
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
    """A term that rules some schedules out."""

    def is_broken(self, flows: Flows) -> Any:
        """Return a mask of the months in which a schedule breaks the limit."""
        raise NotImplementedError
