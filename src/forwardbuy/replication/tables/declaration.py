"""What is declared of a table: its path, keys, columns and grids."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

import pandas as pd

from forwardbuy.replication.tables.columns import Column, one_of, ordered, policy_order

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
