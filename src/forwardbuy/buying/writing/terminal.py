"""Fit a list's table to a terminal."""

import textwrap
from collections.abc import Collection
from itertools import zip_longest

from forwardbuy.buying.writing.wording import Rows, aligned

WIDEST = 120  # characters
_NARROWEST_TEXT = 12
# What gives way if a table is too wide, the first first. The files have it all.
_SAID_ONCE = ("Month", "Span", "Currency")
_DISPENSABLE = ("Chance of loss", "Months covered", "Expected saving", "95% interval", "Price")


def _width(widths: dict[str, int]) -> int:
    return sum(widths.values()) + 2 * (len(widths) - 1)


def _wrapped(columns: dict[str, list[str]], widths: dict[str, int]) -> Rows:
    """Return the lines of a table, heading first, with each cell wrapped to its column."""
    lines: Rows = []
    for row in zip(*([heading, *cells] for heading, cells in columns.items()), strict=True):
        cells = [
            textwrap.wrap(cell, width) if len(cell) > width else [cell]
            for cell, width in zip(row, widths.values(), strict=True)
        ]
        lines += map(list, zip_longest(*cells, fillvalue=""))
    return lines


def _widths(columns: dict[str, list[str]], texts: Collection[str]) -> dict[str, int]:
    """Narrow the headings and then the widest `texts`, until the table fits or none can give."""
    widths = {heading: max(map(len, [heading, *cells])) for heading, cells in columns.items()}
    if _width(widths) > WIDEST:
        widths = {name: max(map(len, [*name.split(), *cells])) for name, cells in columns.items()}
    while _width(widths) > WIDEST:
        widest = max((name for name in widths if name in texts), key=widths.__getitem__)
        if widths[widest] <= _NARROWEST_TEXT:
            break
        widths[widest] -= 1
    return widths


def fitted_table(rows: Rows, left: Collection[str] = ()) -> str:
    """Lay out a table within `WIDEST`. The first column and those in `left` are texts that wrap."""
    columns = {heading: list(cells) for heading, *cells in zip(*rows, strict=True)}
    texts, above, dropped = [rows[0][0], *left], [], []
    if max(map(len, aligned(rows).split("\n"))) > WIDEST:
        for name in _SAID_ONCE:
            if len(values := set(columns.get(name, [])) - {""}) == 1 and "failed" not in values:
                above.append(f"{name}: {values.pop()}.")
                del columns[name]
    for name in filter(columns.__contains__, _DISPENSABLE):
        if _width(_widths(columns, texts)) > WIDEST:
            dropped.append(name)
            del columns[name]
    lines = _wrapped(columns, _widths(columns, texts))
    # A wrapped heading is known by its first line.
    table = aligned(
        lines, [line for name, line in zip(columns, lines[0], strict=True) if name in left]
    )
    below = f"Left out for want of room: {', '.join(dropped)}." if dropped else ""
    return "\n".join(filter(None, [" ".join(above), table, below]))
