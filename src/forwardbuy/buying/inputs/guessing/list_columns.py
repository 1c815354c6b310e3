"""What the columns of a list of items mean, and which of them would mislead."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path

from forwardbuy.buying.inputs.guessing.column_options import ColumnOption
from forwardbuy.buying.inputs.guessing.columns import read_table
from forwardbuy.buying.inputs.guessing.headings import THOUSANDS
from forwardbuy.buying.inputs.guessing.statuses import OUT_OF_USE, flag_of, is_no
from forwardbuy.buying.inputs.guessing.suspects import doubt_suspects_in_list, has_digit
from forwardbuy.buying.inputs.guessing.tables import Table
from forwardbuy.buying.inputs.item_list import check_length
from forwardbuy.buying.inputs.meanings import (
    BRACKETS,
    FLAG,
    HEADINGS,
    LEAD_DAYS,
    LIMITS,
    LISTS,
    NUMBERS,
    PASSED_OVER,
    PER_CENT_OPTIONS,
    STATUS,
    FileKind,
)
from forwardbuy.buying.inputs.units import TIME_UNITS
from forwardbuy.files.cells import Cell, cell_at, plain_name, quoted
from forwardbuy.files.opening import naming
from forwardbuy.files.options import ReadOptions

_QUANTITIES = (
    "demand",
    "on_hand",
    "open_orders",
    "earmarked",
    "storage_limit",
    "safety_stock",
    "minimum_order",
    "maximum_order",
    "order_multiple",
)
_ALSO_LABELS = ("fixed_price", "premium", "price_factor")


def _doubt_units(table: Table) -> None:
    """Put in doubt a heading such as Lead time (weeks) or Holding cost (%), which would mislead."""
    convert = "Convert its numbers, and change the heading."
    quantities = [heading.text for heading in table.headings if heading.meaning in _QUANTITIES]
    plain = [text for text in quantities if not THOUSANDS.search(text)]
    for place, heading in enumerate(table.headings):
        option = heading.meaning
        if option not in (*NUMBERS, *LISTS):
            continue
        expected = "year" if option == "holding_rate" else "month"
        bracketed = " ".join(BRACKETS.findall(heading.text.lower()))
        named = {
            unit for unit, words in TIME_UNITS.items() if re.search(rf"\b({words})\b", bracketed)
        }
        if option == "lead_time" and named == {"day"}:
            table.doubt(place, "counts by the day, but Lead time is in months.")
        elif option != "order_day" and (other := min(named - {expected}, default="")):
            reason = f"counts by the {other}, but that column is read by the {expected}."
            table.doubt(place, f"{reason} {convert}")
        elif option == "holding_cost" and heading.is_per_cent:
            reason = "is in per cent, but that column is not. A yearly share is a Holding rate."
            table.doubt(place, reason)
        elif option not in PER_CENT_OPTIONS and heading.is_per_cent:
            table.doubt(place, f"is in per cent, but that column is not. {convert}")
        elif option in _QUANTITIES and re.search(r"\bvalue\b", bracketed) and not heading.is_told:
            table.doubt(place, "holds money, not quantities.")
        elif option in _QUANTITIES and plain and heading.text not in plain:
            reason = f"counts in thousands, but {quoted(plain[0])} does not."
            table.doubt(place, f"{reason} {convert}")


def _doubt_months(table: Table) -> None:
    """Put in doubt a month that is numbered out of turn."""
    months = [heading.month for heading in table.headings]
    numbered = {month for month in months if isinstance(month, int)}
    is_in_turn = set(filter(None, months)) == set(range(1, len(numbered) + 1))
    for place, month in enumerate(months):
        if numbered and month == max(numbered) and not is_in_turn:
            reason = "Head the months of demand by their dates, or as Month 1, Month 2, …."
            table.doubt(place, f"is out of turn. {reason}")


def _pass_over(table: Table, given_apart: Collection[str]) -> None:
    """Pass over a known heading that does not hold what a list would have under it.

    That is a total such as Incoming, where a file gives the dated lines, or words such as the Yes
    and No that a buyer may write under Premium or Stock.
    """
    for place in table.places(*NUMBERS, *LISTS):
        heading, cells = table.headings[place], table.sample(place)
        if heading.is_told:
            continue
        may_be_words = heading.meaning in _ALSO_LABELS or not heading.is_ours
        are_words = may_be_words and cells and not any(map(has_digit, cells))
        if are_words or (heading.meaning in given_apart and not heading.is_ours):
            table.give(place, PASSED_OVER)


def list_table(
    path: str | Path,
    told: Sequence[ColumnOption],
    options: ReadOptions,
    given_apart: Collection[str] = (),
) -> Table:
    """Return a list's rows and the meanings of its columns, with any headings in doubt.

    `given_apart` names the options that files of lines give.
    """
    table = read_table(path, FileKind.LIST, told, options)
    with naming(path):
        check_length(table.grid)
    _pass_over(table, given_apart)
    doubt_suspects_in_list(table, given_apart)
    _doubt_units(table)
    _doubt_months(table)
    return table


def column_notices(table: Table) -> list[str]:
    """Name the columns that were passed over, and those taken under another system's heading."""
    notices, renamed = [], []
    if names := ", ".join(map(quoted, table.passed_over)):
        notices.append(f"These columns were passed over: {names}.")
    for heading in table.headings:
        ours = HEADINGS.get(heading.meaning)
        if ours and not heading.month and not heading.is_ours:
            how = ", due this month" if heading.meaning == "open_orders" else ""
            how = ", with 0 for none" if heading.meaning in LIMITS else how
            renamed.append(f"{quoted(heading.text)} as {ours}{how}")
        elif heading.meaning == LEAD_DAYS:
            renamed.append(f"{quoted(heading.text)} as Lead time, to the nearest month")
    if renamed:
        notices.append(f"These columns were taken: {'; '.join(renamed)}.")
    return notices


def mark_against(table: Table, cells: list[Cell]) -> str:
    """Return the status or the flag which says that a row's item is not bought, if one does."""
    for place in table.places(STATUS, FLAG):
        heading, cell = table.headings[place], cell_at(cells, place)
        if heading.meaning == FLAG:
            is_against = flag_of(cell) or (heading.is_told and flag_of(cell) is None)
        else:
            is_against = plain_name(cell) in OUT_OF_USE or is_no(cell)
        if is_against:
            return f"{quoted(cell)} under {quoted(heading.text)}"
    return ""
