"""A list of items as text for the terminal."""

import textwrap
from typing import TYPE_CHECKING

from forwardbuy.buying.answers import ItemResult
from forwardbuy.buying.writing.budget_account import budget_sentences, cut_rows
from forwardbuy.buying.writing.notices import items_by_notice, short_notice
from forwardbuy.buying.writing.purchase_list import (
    WORD_HEADINGS,
    order_rows,
    record_rows,
    records_table,
)
from forwardbuy.buying.writing.wording import WIDTH, Rows, aligned, wrapped
from forwardbuy.errors import printable

if TYPE_CHECKING:
    from forwardbuy.buying.budgeting import Budget


def _text_table(rows: Rows, results: list[ItemResult]) -> str:
    """Return a line for each item, which ends with its short notice, and then the totals."""
    notices = ["Notice", *(printable(short_notice(result)) for result in results)]
    notices += [""] * (len(rows) - len(notices))
    noted = [[*row, notice] for row, notice in zip(rows, notices, strict=True)]
    return aligned(noted, left=[*WORD_HEADINGS, "Notice"])


def _entry(text: str) -> str:
    return textwrap.fill(
        printable(text, len(text)),
        WIDTH,
        initial_indent="  ",
        subsequent_indent="    ",
        break_on_hyphens=False,
    )


def _block(heading: str, entries: list[str]) -> list[str]:
    return ["\n".join([heading, *map(_entry, entries)])] if entries else []


def _notices(results: list[ItemResult]) -> list[str]:
    grouped = items_by_notice(results).items()
    return _block("Notices:", [f"{', '.join(items)}: {notice}" for notice, items in grouped])


def _descriptions(results: list[ItemResult]) -> list[str]:
    entries = []
    for result in results:
        texts = [result.details.get(name) for name in ("description", "notes")]
        if any(texts):
            entries.append(f"{result.item}: {' | '.join(filter(None, texts))}")
    return _block("Descriptions and notes:", entries)


def orders_text(results: list[ItemResult], budget: "Budget | None") -> str:
    """Return the orders, and then the budget, the list's own words and the whole notices."""
    blocks = [_text_table(order_rows(results), results)]
    if budget:
        blocks.append(wrapped(*budget_sentences(budget, results)))
        if not budget.cuts.empty:
            blocks.append(aligned(cut_rows(budget)))
    return "\n\n".join([*blocks, *_descriptions(results), *_notices(results)])


def records_text(results: list[ItemResult]) -> str:
    """Return the back-tests, and then the whole notices."""
    return "\n\n".join(
        [_text_table(record_rows(records_table(results)), results), *_notices(results)]
    )
