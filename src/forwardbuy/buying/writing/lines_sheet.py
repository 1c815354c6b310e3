"""The workbook's sheet of the lines behind each item's demand, open orders and earmarks."""

from collections.abc import Callable
from functools import cache

import pandas as pd

from forwardbuy.buying.inputs.netting import as_period
from forwardbuy.buying.options import OPTIONS
from forwardbuy.buying.questions import ItemResult
from forwardbuy.buying.writing.workbook import Sheet

_HEADINGS = ["Item", "Figure", "Row", "Named", "Site", "Due", "Quantity", "Counts in", "Outcome"]
_MOST_LINES = 1_000_000  # A sheet has little more than that many rows.


@cache
def _month(month: int | None) -> str:
    return "" if month is None else str(as_period(month))


def lines_sheet(results: list[ItemResult], safe: Callable[[str], str]) -> dict[str, Sheet]:
    """Return the sheet by its name, if any file had lines. `safe` cleans the files' own texts."""
    rows = [
        (
            result.item,
            OPTIONS[option].heading,
            line.row,
            safe("; ".join(line.names or ())),
            safe(line.site),
            _month(line.month),
            line.quantity,
            _month(month),
            safe("; ".join(filter(None, [outcome.capitalize(), reason]))),
        )
        for result in results
        for option, entries in result.entries.items()
        for line, outcome, month, reason in entries
    ]
    if not rows:
        return {}
    key = "Row is the line's row in its file, and Quantity is what is still open of it."
    if rows[_MOST_LINES:]:
        key += f" Only the first {_MOST_LINES:,} lines fit."
    table = pd.DataFrame(rows[:_MOST_LINES], columns=_HEADINGS)
    unused = [name for name in ("Named", "Site") if not table[name].any()]
    return {"Lines": Sheet(table.drop(columns=unused), notes=[key], frozen=1)}
