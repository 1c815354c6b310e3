"""How a table is declared: its path, its keys, and the kind and tolerance of each column."""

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


WINDOW = one_of("tuning", "evaluation")
FIT = one_of("in_sample", "tuning_only", "real_time", "rolling")
commodity_order = ordered("wti", "aluminium")

_PLACEHOLDER = r"<(\w+)>"
_IN_PATHS = {
    "commodity": "(?!sources/|studies/)[^/]+",
    "fit": FIT.pattern,
    "window": WINDOW.pattern,
}
_IN_COLUMNS = {"<commodity>": commodity_order, "<policy>": policy_order}


def _placeholder(name: str) -> str:
    return next((mark for mark in _IN_COLUMNS if name.startswith(mark)), "")


@dataclass(frozen=True)
class Table:
    """One CSV file, or all whose path under results/ fits `path`.

    `keys` names the columns that identify a row, in the order that sorts the rows. An entry of
    `columns` may name several. A name that starts with <commodity> or <policy> stands for one
    column for each that the file has.

    The grid "a+b × c per d" needs, for each d, a row for every pair (a, b) found with every c,
    and no gap in c's run. `rules` maps the words for a fault to the rows that have it.
    """

    path: str
    keys: str
    columns: Mapping[str, Column]
    grids: Sequence[str] = ()
    note: str = ""
    may_be_empty: bool = False
    rules: Mapping[str, Callable[[pd.DataFrame], pd.Series]] = field(default_factory=dict)

    def describes(self, path: str) -> bool:
        """Say whether a path such as results/wti/prices.csv is this table's."""
        pattern = re.sub(
            _PLACEHOLDER, lambda m: f"({_IN_PATHS.get(m[1], '[^/]+')})", re.escape(self.path)
        )
        return bool(re.fullmatch(f"results/{pattern}", path))

    def columns_for(self, header: Iterable[str]) -> dict[str, Column]:
        """Return the columns, in order, of a file that has this header."""
        declared = {name: kind for names, kind in self.columns.items() for name in names.split()}
        others = [name for name in header if name not in declared]
        columns: dict[str, Column] = {}
        for mark, names in groupby(declared, _placeholder):
            ends = {name.removeprefix(mark): declared[name] for name in names}
            prefixes = (name.removesuffix(e) for name in others for e in ends if name.endswith(e))
            for start in _IN_COLUMNS[mark](prefixes) if mark else [""]:
                columns |= {start + end: kind for end, kind in ends.items()}
        return columns


COMMODITY_COLUMN = {"commodity": TEXT("Its name in the config", order=commodity_order)}
MONTH_COLUMN = {"month": MONTH}
POLICY_COLUMN = {"policy": TEXT("", order=policy_order)}
WEIGHTED_COLUMNS = POLICY_COLUMN | {
    "risk_weight": AMOUNT.or_empty("k; empty for a policy without one")
}
CHOICE_COLUMN = {"choice": one_of("published", "cross_validated")("How k was chosen")}
REPLICATE_COLUMN = {"replicate": COUNTED("The demand path")}
PRICE_COLUMN = {"price": AMOUNT("That month's price")}
ORDER_COLUMN = {"order": QUANTITY("What is bought in that month")}
COST_NAMES = "purchase_cost holding_cost total_cost"
SUMMARY_COLUMNS = WEIGHTED_COLUMNS | {
    COST_NAMES: AMOUNT("Means over the replicates"),
    "variance": AMOUNT("Of total cost"),
    "cost_ratio": AMOUNT("Total cost, in per cent of `no_forward`'s"),
    "purchase_share": AMOUNT("Purchase cost, in per cent of total cost"),
    "variation": AMOUNT("Total cost's coefficient of variation, in per cent"),
}
RATIO_COLUMN = {"cost_ratio": NUMBER("Cost, in per cent of buying as needed")}
INTERVAL_COLUMNS = RATIO_COLUMN | {
    "low high": STATISTIC("Its 95% interval"),
    "first last": MONTH("The months that it covers"),
}


def by_weight(
    path: str, keys: str, columns: dict[str, Column], *grids: str, note: str = ""
) -> Table:
    """Declare a table in which the paper's policies have a k if, and only if, they take one."""
    rules = {
        "this policy takes no risk_weight": lambda table: (
            table["policy"].isin(["no_forward", "golabi"]) & table["risk_weight"].notna()
        ),
        "this policy needs a risk_weight": lambda table: (
            table["policy"].isin(["original", "revised"]) & table["risk_weight"].isna()
        ),
    }
    return Table(path, keys, columns, grids, note, rules=rules)
