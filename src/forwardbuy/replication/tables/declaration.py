"""How a table is declared: its path, keys and columns, and the formats in which they changed.

A format is the number in a run's manifest. It says which declarations the run's tables follow.
"""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

LITERAL_SLACK = 1e-6  # The literal engine's orders carry its solver's rounding.


@dataclass(frozen=True)
class Tolerance:
    """Two numbers agree within `absolute` plus `relative` times the larger of them."""

    relative: float = 0.0
    absolute: float = 0.0

    def excess(self, first: ArrayLike, second: ArrayLike) -> NDArray[np.float64]:
        """Return each gap as a multiple of what is allowed. Above 1, the numbers differ."""
        ours, theirs = np.asarray(first, float), np.asarray(second, float)
        is_same = (ours == theirs) | (np.isnan(ours) & np.isnan(theirs))
        with np.errstate(all="ignore"):
            allowed = self.absolute + self.relative * np.maximum(np.abs(ours), np.abs(theirs))
            multiples = np.abs(ours - theirs) / allowed
        return np.where(is_same, 0.0, np.where(np.isnan(multiples), np.inf, multiples))

    @property
    def words(self) -> str:
        """The two parts, as in "1e-7, 1e-9"."""
        parts = (f"{part:.0e}" if part else "0" for part in (self.relative, self.absolute))
        return ", ".join(parts).replace("e-0", "e-")


# Builds of the same libraries were seen to differ by 2e-8 in a p-value, and 1e-10 in an order.
ORDINARY = Tolerance(1e-7, 1e-9)
SQUARED = Tolerance(1e-7, 1e-13)  # The variance of a small price is very small.
CANCELLING = Tolerance(1e-7, 1e-8)  # What is left when two larger numbers nearly cancel.
PROBABILITY = Tolerance(1e-5, 1e-12)
SOLVED = Tolerance(1e-7, 1e-6)
SIX_DIGITS = Tolerance(2e-5)
FOUR_DIGITS = Tolerance(1e-3)


Order = Callable[[Iterable[Any]], list[Any]]


def ordered(*first: Any, last: str | None = None) -> Order:
    """Return an order of distinct values: these first, then the others alphabetically."""
    places = {value: place for place, value in enumerate(first)} | {last: len(first) + 1}
    return lambda values: sorted(set(values), key=lambda v: (places.get(v, len(first)), v))


def policy_order(names: Iterable[str]) -> list[str]:
    """Return the distinct names in the order of every table."""
    known = "no_forward", "golabi", "original", "revised", "recommended"
    return ordered(*known, last="perfect_foresight")(names)


commodity_order = ordered("wti", "aluminium")


def _any_between(formats: Iterable[int], older: int, newer: float) -> bool:
    return any(older < number <= newer for number in formats)


@dataclass(frozen=True)
class Column:
    """What a column holds. Calling it gives the same kind of column with a meaning.

    Text must match `pattern`, and a number lie from `low` to `high`. `needed` takes the values
    present, in order, and gives all that a grid must then have. Two cells agree within `tolerance`,
    or without one if they are equal. In text, the tolerance is for the numbers that it quotes.

    `added_in` is the first format that has the column. `changed_in` lists the formats that gave it
    other values for the same config, so that its cells cannot be compared across them.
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
    needed: Callable[[Sequence[Any]], Iterable[Any]] = list
    tolerance: Tolerance | None = None
    added_in: int = 1
    changed_in: Sequence[int] = ()

    def __call__(self, meaning: str = "", **changes: Any) -> Self:
        """Describe one use of this kind."""
        return replace(self, meaning=meaning, **changes)

    @property
    def or_empty(self) -> Self:
        """The same kind, in which a cell may be empty."""
        return replace(self, words=f"{self.words}, or empty", may_be_empty=True)

    def changed_after(self, older: int, newer: float = math.inf) -> bool:
        """Say whether its values changed after the format `older`, up to `newer` or today."""
        return _any_between(self.changed_in, older, newer)


def one_of(*values: str) -> Column:
    """Return text with these values only, in this order. A grid needs all of them."""
    words = " or ".join(f"`{value}`" for value in values)
    return Column(
        str, words, pattern="|".join(values), order=ordered(*values), needed=lambda _: values
    )


def _months(present: Sequence[str]) -> Iterable[str]:
    return list(pd.period_range(present[0], present[-1], freq="M").astype(str))


TEXT = Column(str, "text")
MONTH = Column(str, "a month", pattern=r"[12]\d{3}-(0[1-9]|1[0-2])", needed=_months)
FLAG = Column(bool, "`True` or `False`", order=ordered(True, False))
WHOLE = Column(
    int, "a whole number ≥ 0", low=0, needed=lambda present: range(present[0], present[-1] + 1)
)
COUNTED = Column(int, "a whole number ≥ 1", low=1, needed=lambda present: range(1, present[-1] + 1))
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
    needed=lambda present: ["constant", *(f"lag_{lag}" for lag in range(1, max(len(present), 2)))],
)


FIT_NAMES = ("in_sample", "tuning_only", "real_time", "rolling")
FIT = one_of(*FIT_NAMES)
WINDOW = one_of("tuning", "evaluation")

_PLACEHOLDER = r"<(\w+)>"
_IN_PATHS = {
    "commodity": "(?!sources/|studies/)[^/]+",
    "number": r"fig\d\d|extra",
    "fit": FIT.pattern,
    "window": WINDOW.pattern,
}
_SWEPT = "<key>"
_IN_COLUMNS = {"<commodity>": commodity_order, "<policy>": policy_order}


def _placeholder(name: str) -> str:
    return next((mark for mark in _IN_COLUMNS if name.startswith(mark)), "")


@dataclass(frozen=True)
class Grid:
    """A table must have a row for every combination of the values along `axes`.

    An axis is a column, with the values that it has and those that are then `needed`, or a tuple
    of columns, with the combinations that occur. This holds within each group of the columns `per`.
    """

    axes: Sequence[str | tuple[str, ...]]
    per: Sequence[str] = ()

    @property
    def columns_by_axis(self) -> list[list[str]]:
        """The names of each axis's columns."""
        return [[axis] if isinstance(axis, str) else list(axis) for axis in self.axes]


@dataclass(frozen=True)
class Table:
    """One CSV file, or all whose path fits `path`, which is under results/ or starts figures/.

    `keys` names the columns that identify a row, in the order that sorts the rows. A column whose
    name starts with <commodity> or <policy> stands for one column for each that the file has.
    `checks` maps the words for a fault to a function that marks the rows with that fault.

    `added_in` is the first format that has the table, and `grew_in` lists those that gave it more
    rows for the same config.
    """

    path: str
    keys: list[str]
    columns: Mapping[str, Column]
    grids: Sequence[Grid] = ()
    checks: Mapping[str, Callable[[pd.DataFrame], pd.Series]] = field(default_factory=dict)
    note: str = ""
    may_be_empty: bool = False
    added_in: int = 1
    grew_in: Sequence[int] = ()

    @property
    def is_of_figure(self) -> bool:
        """Whether it holds the numbers that a figure shows."""
        return self.path.startswith("figures/")

    @property
    def place(self) -> str:
        """Its path from the run's folder."""
        return self.path if self.is_of_figure else f"results/{self.path}"

    def describes(self, path: str) -> bool:
        """Say whether a path such as results/wti/prices.csv is this table's, as CSV or Parquet."""
        pattern = re.sub(
            _PLACEHOLDER, lambda m: f"({_IN_PATHS.get(m[1], '[^/]+')})", re.escape(self.place)
        )
        return bool(re.fullmatch(pattern, path.replace(".parquet", ".csv")))

    def with_swept_keys(self, header: Iterable[str]) -> Self:
        """Return the declaration in which <key> has given way to a header's undeclared columns."""
        if _SWEPT not in self.columns:
            return self
        swept = {name: self.columns[_SWEPT] for name in header if name not in self.columns}
        columns = {name: column for name, column in self.columns.items() if name != _SWEPT}
        keys = [key for key in self.keys if key != _SWEPT]
        return replace(self, keys=[*swept, *keys], columns=swept | columns)

    def columns_for(self, header: Iterable[str]) -> dict[str, Column]:
        """Return the columns, in order, of a file that has this header."""
        others = [name for name in header if name not in self.columns]
        columns: dict[str, Column] = {}
        for mark, names in groupby(self.columns, _placeholder):
            ends = {name.removeprefix(mark): self.columns[name] for name in names}
            prefixes = (name.removesuffix(e) for name in others for e in ends if name.endswith(e))
            for start in _IN_COLUMNS[mark](prefixes) if mark else [""]:
                columns |= {start + end: kind for end, kind in ends.items()}
        return columns

    @property
    def formats(self) -> set[int]:
        """The formats that added the table, or changed it in any way."""
        formats = {self.added_in, *self.grew_in}
        for column in self.columns.values():
            formats |= {column.added_in, *column.changed_in}
        return formats

    def changed_after(self, older: int, newer: float = math.inf) -> bool:
        """Say whether the table changed after the format `older`, up to `newer` or today."""
        return _any_between(self.formats, older, newer)

    def grew_after(self, older: int, newer: float = math.inf) -> bool:
        """Say whether the table gained rows after the format `older`, up to `newer` or today."""
        return _any_between(self.grew_in, older, newer)

    def in_format(self, number: int) -> Self:
        """Return what can be asked of this table in a run of that format.

        Today's grids and checks, and the text that a column allows today, do not bind a table
        from before they changed.
        """
        if not self.changed_after(number):
            return self
        columns = {}
        for name, column in self.columns.items():
            if column.changed_after(number):
                column = replace(column, pattern=TEXT.pattern, may_be_empty=True)
            if column.added_in <= number:
                columns[name] = column
        grids = () if self.grew_after(number) else self.grids
        return replace(self, columns=columns, grids=grids, checks={})


# The columns that tables in several modules share.
COMMODITY_COLUMN = {"commodity": TEXT("Its name in the config", order=commodity_order)}
SWEPT_COLUMN = {
    _SWEPT: TEXT(
        "A column for each key of `sweep`, with its value. Rows keep their order", order=list
    )
}
MONTH_COLUMN = {"month": MONTH}
POLICY_COLUMN = {"policy": TEXT(order=policy_order)}
WEIGHTED_COLUMNS = {
    **POLICY_COLUMN,
    "risk_weight": AMOUNT.or_empty("k; empty for a policy without one"),
}
CHOICE_COLUMN = {"choice": one_of("published", "cross_validated")("How k was chosen")}
REPLICATE_COLUMN = {"replicate": COUNTED("The demand path")}
PRICE_COLUMN = {"price": AMOUNT("That month's price")}
ORDER_COLUMN = {"order": QUANTITY("What is bought in that month")}
COST_NAMES = ["purchase_cost", "holding_cost", "total_cost"]
SUMMARY_COLUMNS = {
    **WEIGHTED_COLUMNS,
    **dict.fromkeys(COST_NAMES, AMOUNT("Means over the replicates")),
    "variance": AMOUNT("Of total cost"),
    "cost_ratio": AMOUNT("Total cost, in per cent of `no_forward`'s"),
    "purchase_share": AMOUNT("Purchase cost, in per cent of total cost"),
    "variation": AMOUNT("Total cost's coefficient of variation, in per cent"),
}
RATIO_COLUMN = {"cost_ratio": NUMBER("Cost, in per cent of buying as needed")}
INTERVAL_COLUMNS = {
    **RATIO_COLUMN,
    **dict.fromkeys(["low", "high"], STATISTIC("Its 95% interval")),
    **dict.fromkeys(["first", "last"], MONTH("The months that it covers")),
}
SPLIT_COLUMNS = {
    "carry": DIFFERENCE(
        "What the mean stock would have saved if held throughout, in per cent of the bill",
        added_in=4,
    ),
    "timing": DIFFERENCE(
        "The rest of the saving, from holding more before rises than before falls", added_in=4
    ),
}
TIMING_INTERVAL_COLUMNS = dict.fromkeys(
    ["timing_low", "timing_high"], DIFFERENCE.or_empty("Its 95% interval", added_in=4)
)


# The paper's policies have a k if, and only if, they take one.
WEIGHT_CHECKS = {
    "this policy takes no risk_weight": lambda table: (
        table["policy"].isin(["no_forward", "golabi"]) & table["risk_weight"].notna()
    ),
    "this policy needs a risk_weight": lambda table: (
        table["policy"].isin(["original", "revised"]) & table["risk_weight"].isna()
    ),
}
