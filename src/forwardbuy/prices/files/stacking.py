"""Tell tables that stand one below another from one table whose heading is repeated."""

import re
from dataclasses import replace

from forwardbuy.prices.files.cells import Cell, Grid, cell_text
from forwardbuy.prices.files.numbers import number
from forwardbuy.prices.files.spellings import month_number, spelling

_NOTE = re.compile(r"\W*(?:sources?|notes?|(?:sub)?total|printed)\b", re.IGNORECASE)
_PAGING = {"page", "of", "continued", "cont", "year", "fy", "q", "quarter"}


def stacked_tables(grid: Grid) -> list[Grid]:
    """Split a grid where its heading comes again, with a new title or other column names."""
    rows = grid.rows
    is_data = [len(row) > 1 and any(number(c) or spelling(c) for c in row) for row in rows]
    headers = [
        at for at in range(len(rows) - 1) if is_data[at + 1] and not is_data[at] and rows[at][1:]
    ]
    # Only the heading of the dates need come again. Section rows and titles do not repeat it.
    corners = [rows[at][0] for at in headers]
    corner = next((c for c in corners[:10] if c != "" and corners.count(c) > 1), None)
    starts: list[int] = []
    known: set[str] = set()
    for header in (at for at in headers if rows[at][0] == corner):
        top = header
        while top and not is_data[top - 1] and not _is_note(rows[top - 1], bool(starts)):
            top -= 1
        lines = {_wording(row) for row in rows[top:header]} - {""}
        lines.add(str(rows[header]).casefold())
        if not lines <= known:
            starts.append(top if starts else 0)
            known = lines
    if len(starts) < 2:
        return [grid]
    return [
        replace(grid, rows=rows[start:end], numbers=grid.numbers[start:end])
        for start, end in zip(starts, [*starts[1:], len(rows)], strict=True)
    ]


def _is_note(row: list[Cell], follows_table: bool) -> bool:
    return follows_table and bool(row and _NOTE.match(cell_text(row[0])))


def _wording(row: list[Cell]) -> str:
    """Return a title without the page or the period, which change within one table."""
    text = " ".join(map(cell_text, row)).casefold()
    text = re.sub(r"\b(?:page|of|q) ?\d+|(?<!\d)(?:19|20)\d\d(?:[-/.]\d\d?)*(?!\d)", " ", text)
    words = re.findall(r"\w+", text)
    return " ".join(w for w in words if w not in _PAGING and (w.isdigit() or not month_number(w)))
