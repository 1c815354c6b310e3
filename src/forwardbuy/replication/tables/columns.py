"""The kinds of column: what each may hold, and the order of its values."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import pandas as pd

from forwardbuy.replication.tables.tolerances import (
    CANCELLING,
    ORDINARY,
    PROBABILITY,
    SOLVED,
    Tolerance,
)

Order = Callable[[Iterable[Any]], list[Any]]


def ordered(*first: Any, last: str | None = None) -> Order:
    """Return an order of distinct values: these first, then the others alphabetically."""
    places = {value: place for place, value in enumerate(first)} | {last: len(first) + 1}
    return lambda values: sorted(set(values), key=lambda v: (places.get(v, len(first)), v))


def policy_order(names: Iterable[str]) -> list[str]:
    """Return the distinct names in the order of every table."""
    known = "no_forward", "golabi", "original", "revised", "recommended"
    return ordered(*known, last="perfect_foresight")(names)


@dataclass(frozen=True)
class Column:
    """What a column holds. Calling it gives the same kind of column with a meaning.

    Text must match `pattern`, and a number lie from `low` to `high`. `run` takes the values found,
    in order, and gives all that must then be there. Two cells agree within `tolerance`, or
    without one if they are equal. In text, the tolerance is for the numbers that it quotes.
    """

    type: type
    words: str
    meaning: str = ""
    pattern: str = ".+"
    low: float = -math.inf
    high: float = math.inf
    may_be_empty: bool = False
    may_be_infinite: bool = False
    order: Order = sorted
    run: Callable[[Sequence[Any]], Iterable[Any]] = list
    tolerance: Tolerance | None = None

    def __call__(self, meaning: str, **changes: Any) -> Self:
        """Describe one use of this kind."""
        return replace(self, meaning=meaning, **changes)

    @property
    def or_empty(self) -> Self:
        """The same kind, in which a cell may be empty."""
        return replace(self, words=f"{self.words}, or empty", may_be_empty=True)


def one_of(*values: str) -> Column:
    """Return text with these values only, in this order. A grid needs all of them."""
    words = " or ".join(f"`{value}`" for value in values)
    return Column(
        str, words, pattern="|".join(values), order=ordered(*values), run=lambda _: values
    )


def _months(present: Sequence[str]) -> Iterable[str]:
    return list(pd.period_range(present[0], present[-1], freq="M").astype(str))


TEXT = Column(str, "text")
MONTH = Column(str, "a month", pattern=r"[12]\d{3}-(0[1-9]|1[0-2])", run=_months)
FLAG = Column(bool, "`True` or `False`", order=ordered(True, False))
WHOLE = Column(
    int, "a whole number ≥ 0", low=0, run=lambda present: range(present[0], present[-1] + 1)
)
COUNTED = Column(int, "a whole number ≥ 1", low=1, run=lambda present: range(1, present[-1] + 1))
NUMBER = Column(float, "a number", tolerance=ORDINARY)
AMOUNT = Column(float, "a number ≥ 0", low=0, tolerance=ORDINARY)
SHARE = Column(float, "a number from 0 to 1", low=0, high=1, tolerance=ORDINARY)
UNBOUNDED = Column(float, "a number ≥ 0 or `inf`", low=0, may_be_infinite=True, tolerance=ORDINARY)
STATISTIC = Column(float, "a number or `inf`", may_be_infinite=True, tolerance=ORDINARY).or_empty
P_VALUE = replace(SHARE.or_empty, tolerance=PROBABILITY)
QUANTITY = replace(AMOUNT, tolerance=CANCELLING)
DIFFERENCE = replace(NUMBER, tolerance=CANCELLING)
# Rounding error itself. An empty one is left for the audit to refuse.
GAP = replace(UNBOUNDED.or_empty, tolerance=SOLVED)
TERM = Column(
    str,
    "`constant`, `lag_1`, …",
    pattern=r"constant|lag_[1-9]\d*",
    order=lambda terms: sorted(terms, key=lambda term: int(term.partition("_")[2] or 0)),
    run=lambda present: ["constant", *(f"lag_{lag}" for lag in range(1, max(len(present), 2)))],
)
