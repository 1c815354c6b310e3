"""Name a table's columns by all that stands above them."""

import re
from itertools import pairwise

from forwardbuy.prices.files.cells import Cell, cell_text
from forwardbuy.prices.files.headings import BARE_PRICE, BARE_VALUE, NOT_PRICE, PRICE
from forwardbuy.prices.files.numbers import number
from forwardbuy.prices.files.reshaping import cell_at

_CODE = re.compile(r"(?!USD$|EUR$|DATE$|VALUE$)[A-Z][A-Z0-9_.-]{2,}")
_UNIT = re.compile(r"\(.*\)|\S{1,4}[/=]\S+|Monthly")
_TITLE_LINES = 3


def _text(cell: Cell) -> str:
    return " ".join(cell_text(cell).split())


def stacked_headings(
    head: list[list[Cell]], merged: list[list[range]], members: list[int]
) -> dict[int, list[str]]:
    """Return the texts above each column, top first. `merged` has each row's merged columns.

    A group's heading names every column that it is merged over. A text file has lost its
    merges, so there it runs on to the right, if the other rows do not tell the columns apart.
    """
    rows = [(row, spans) for row, spans in zip(head, merged, strict=True) if len(row) > 1]
    levels = _without_totals([{at: _text(cell_at(row, at)) for at in members} for row, _ in rows])
    spread = [dict(level) for level in levels]
    group_starts: set[int] = set()
    for depth, (row, spans) in enumerate(rows[: len(levels)]):
        for span in spans:
            for at in levels[depth].keys() & span:
                spread[depth][at] = _text(cell_at(row, span.start))
        headed = [at for at in members if any(level[at] for level in levels[depth + 1 :])]
        others = levels[:depth] + levels[depth + 1 :]
        if not spans and len({tuple(level[at] for level in others) for at in headed}) < len(headed):
            for at in headed:
                if not spread[depth][at] and at not in group_starts:
                    spread[depth][at] = spread[depth].get(at - 1, "")
        group_starts.update(at for at in members if levels[depth][at])
    return {at: [level[at] for level in spread if level[at]] for at in members}


def _without_totals(levels: list[dict[int, str]]) -> list[dict[int, str]]:
    """End the headings at a row that has a number under a heading of prices: a total."""
    for depth, (upper, lower) in enumerate(pairwise(levels), start=1):
        is_complete = all(upper.values()) and len(set(upper.values())) == len(upper)
        priced = [at for at, text in upper.items() if PRICE.search(text) or BARE_VALUE.match(text)]
        if is_complete and any(number(lower[at]) for at in priced):
            return levels[:depth]
    return levels


def distinct_headings(headings: dict[int, list[str]]) -> dict[int, str]:
    """Give each column one heading of its own: the nearest, unless that is only its unit."""
    distinct: dict[int, str] = {}
    for at, texts in headings.items():
        telling = [text for text in texts[-2:] if PRICE.search(text) or NOT_PRICE.match(text)]
        name = (telling or texts or [f"column {at + 1}"])[-1]
        distinct[at] = name if name not in distinct.values() else f"{name} (column {at + 1})"
    return distinct


def title_lines(head: list[list[Cell]]) -> list[str]:
    """Return the first lines above a table that stand alone in their rows."""
    lines = [_text(row[0]) for row in head if len(row) == 1]
    return [line for line in lines if line][:_TITLE_LINES]


def column_names(headings: list[str], title: list[str]) -> list[str]:
    """Return a column's names, the most specific first, with the title if they say too little."""
    nearest_first = headings[::-1]
    names = sorted(nearest_first, key=_rank)
    telling = [name for name in names if not _UNIT.fullmatch(name)]
    if all(map(BARE_VALUE.fullmatch, telling)):
        return [*title, *names]
    return [*names, *title] if all(map(BARE_PRICE.fullmatch, telling)) else names


def _rank(name: str) -> int:
    """Put a code before a name, and a name before a bare unit."""
    if _CODE.fullmatch(name):
        return 0
    return 2 if _UNIT.fullmatch(name) else 1
