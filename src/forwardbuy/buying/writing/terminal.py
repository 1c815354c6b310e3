"""A list's results as text, in tables that fit a terminal."""

import textwrap
from collections.abc import Collection
from itertools import zip_longest
from typing import TYPE_CHECKING

from forwardbuy.buying.notices import Notice
from forwardbuy.buying.questions import ItemResult
from forwardbuy.buying.writing.attention import entries, exceptions, row_label
from forwardbuy.buying.writing.cash import (
    budget_sentences,
    cash_key,
    cash_rows,
    cut_rows,
    need_rows,
)
from forwardbuy.buying.writing.purchase_list import (
    WORD_HEADINGS,
    order_rows,
    record_rows,
    records_table,
)
from forwardbuy.buying.writing.wording import (
    NEEDS_KEY,
    WIDTH,
    Rows,
    aligned,
    wrapped,
)
from forwardbuy.errors import printable

if TYPE_CHECKING:
    from forwardbuy.buying.budget import Budget


WIDEST = 120  # characters
_NARROWEST_TEXT = 14
# What gives way if a table is too wide, the first first. The files have it all.
_SAID_ONCE = ("Month", "Span", "Currency")
_DISPENSABLE = ("Chance of loss", "Months covered", "Expected saving", "95% interval", "Price")


def _width(widths: dict[str, int]) -> int:
    return sum(widths.values()) + 2 * (len(widths) - 1)


def _lines(row: list[str], widths: dict[str, int], texts: Collection[str]) -> list[str]:
    """Return a row with each cell wrapped to its column. A long name has a line of its own."""
    name, lines = row[0], []
    if len(name) > next(iter(widths.values())):
        lines, row = textwrap.wrap(name, WIDEST), ["", *row[1:]]
    cells = [
        textwrap.wrap(cell, width) if len(cell) > width else [cell]
        for cell, width in zip(row, widths.values(), strict=True)
    ]
    layouts = [f"{'<' if heading in texts else '>'}{width}" for heading, width in widths.items()]
    for parts in zip_longest(*cells, fillvalue=""):
        lines.append("  ".join(map(format, parts, layouts)).rstrip(" "))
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
    widths, lines = _widths(columns, texts), [" ".join(above)] if above else []
    for row in [list(columns), *zip(*columns.values(), strict=True)]:
        lines += _lines(list(row), widths, texts)
    if dropped:
        lines.append(f"Left out for want of room: {', '.join(dropped)}.")
    return "\n".join(lines)


def _text_table(rows: Rows, results: list[ItemResult]) -> str:
    """Return a line for each item, which ends with what needs a person, and the totals."""
    notices = ["Notice", *(printable(row_label(result), WIDTH) for result in results)]
    notices += [""] * (len(rows) - len(notices))
    noted = [[*row, notice] for row, notice in zip(rows, notices, strict=True)]
    return fitted_table(noted, left=[*WORD_HEADINGS, "Notice"])


def _indented(text: str) -> str:
    return textwrap.fill(
        printable(text, len(text)),
        WIDTH,
        initial_indent="  ",
        subsequent_indent="    ",
        break_on_hyphens=False,
    )


def _block(heading: str, lines: list[str]) -> list[str]:
    return ["\n".join([heading, *map(_indented, lines)])] if lines else []


def _descriptions_block(results: list[ItemResult]) -> list[str]:
    lines = []
    for result in results:
        texts = [result.details.get(name) for name in ("description", "notes")]
        if any(texts):
            lines.append(f"{result.item}: {' | '.join(filter(None, texts))}")
    return _block("Descriptions and notes:", lines)


def orders_text(results: list[ItemResult], shared: list[Notice], budget: "Budget | None") -> str:
    """Return what needs a person, the orders, the budget, the list's words and routine notices."""
    urgent = [f"{label}: {items}. {text}" for label, items, text in exceptions(results, shared)]
    routine = [f"{items}: {text}" for label, items, text in entries(results) if not label]
    blocks = _block("Needs attention:", urgent)
    if budget and budget.shortfall:
        blocks += [fitted_table(need_rows(results), left=WORD_HEADINGS), wrapped(NEEDS_KEY)]
    else:
        blocks.append(_text_table(order_rows(results), results))
    if budget and not budget.shortfall:
        blocks.append(wrapped(*budget_sentences(budget, results)))
        if not budget.cuts.empty:
            blocks.append(fitted_table(cut_rows(budget)))
    if any(result.plan for result in results):
        blocks.append(f"{wrapped(cash_key(results))}\n{aligned(cash_rows(results))}")
    return "\n\n".join([*blocks, *_descriptions_block(results), *_block("Notices:", routine)])


def records_text(results: list[ItemResult]) -> str:
    """Return the back-tests, and then the whole notices."""
    tested = [result for result in results if not result.error]
    notices = [f"{entry.items}: {entry.text}" for entry in entries(tested)]
    table = _text_table(record_rows(records_table(results)), results)
    return "\n\n".join([table, *_block("Notices:", notices)])
