"""What the columns of a list of items mean, and which of them would mislead."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path

from forwardbuy.buying.inputs.guessing.column_options import ColumnOption
from forwardbuy.buying.inputs.guessing.columns import read_table
from forwardbuy.buying.inputs.guessing.headings import THOUSANDS
from forwardbuy.buying.inputs.guessing.statuses import IN_USE, OUT_OF_USE
from forwardbuy.buying.inputs.guessing.tables import Table, is_set
from forwardbuy.buying.inputs.item_list import check_length
from forwardbuy.buying.inputs.meanings import (
    FLAG,
    HEADINGS,
    IGNORE,
    LEAD_DAYS,
    LIMITS,
    LISTS,
    NUMBERS,
    PASSED_OVER,
    PER_CENT_OPTIONS,
    STATUS,
    FileKind,
    folded,
)
from forwardbuy.buying.inputs.units import TIME_UNITS
from forwardbuy.files.cells import Cell, cell_at, quoted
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
_OUT_OF_USE = (*OUT_OF_USE, "no", "n", "false", "0")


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
        bracketed = " ".join(re.findall(r"[(\[](.*?)[)\]]", heading.text.lower()))
        named = {
            unit for unit, words in TIME_UNITS.items() if re.search(rf"\b({words})\b", bracketed)
        }
        if option == "lead_time" and named == {"day"}:
            table.doubt(place, "counts by the day, but Lead time is in months.", LEAD_DAYS)
        elif option != "order_day" and (other := min(named - {expected}, default="")):
            reason = f"counts by the {other}, but that column is read by the {expected}."
            table.doubt(place, f"{reason} {convert}", None)
        elif option == "holding_cost" and heading.is_per_cent:
            reason = "is in per cent, but that column is not. A yearly share is a Holding rate."
            table.doubt(place, reason, "holding_rate")
        elif option not in PER_CENT_OPTIONS and heading.is_per_cent:
            table.doubt(place, f"is in per cent, but that column is not. {convert}", None)
        elif option in _QUANTITIES and re.search(r"\bvalue\b", bracketed) and not heading.is_told:
            table.doubt(place, "holds money, not quantities.", IGNORE)
        elif option in _QUANTITIES and plain and heading.text not in plain:
            reason = f"counts in thousands, but {quoted(plain[0])} does not."
            table.doubt(place, f"{reason} {convert}", None)


def _doubt_months(table: Table) -> None:
    """Put in doubt a month that is numbered out of turn."""
    months = [heading.month for heading in table.headings]
    numbered = {month for month in months if isinstance(month, int)}
    is_in_turn = set(filter(None, months)) == set(range(1, len(numbered) + 1))
    for place, month in enumerate(months):
        if numbered and month == max(numbered) and not is_in_turn:
            reason = "Head the months of demand by their dates, or as Month 1, Month 2, …."
            table.doubt(place, f"is out of turn. {reason}", None)


def _doubt_statuses(table: Table) -> None:
    for place in table.places(STATUS):
        statuses = {folded(cell): cell for cell in table.cells(place)}
        if unknown := [
            cell for key, cell in statuses.items() if key not in ("", *IN_USE, *_OUT_OF_USE)
        ]:
            reason = f"has the status {quoted(unknown[0])}, which may mean not to order."
            table.doubt(place, reason, IGNORE)


def list_table(path: str | Path, told: Sequence[ColumnOption], options: ReadOptions) -> Table:
    """Return a list's rows and the meanings of its columns, with any headings in doubt."""
    table = read_table(path, FileKind.LIST, told, options)
    with naming(path):
        check_length(table.grid)
    _doubt_units(table)
    _doubt_months(table)
    _doubt_statuses(table)
    return table


def prefer_lines(table: Table, options: Collection[str]) -> None:
    """Pass over a stock system's total, such as Incoming, where a file gives the dated lines."""
    for place in table.places(*options):
        heading = table.headings[place]
        if not (heading.is_ours or heading.is_told):
            table.give(place, PASSED_OVER)
    for at, doubt in enumerate(table.doubts):
        if doubt.option and doubt.option.meaning in options:
            table.doubts[at] = doubt._replace(option=doubt.option._replace(meaning=IGNORE))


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
        if is_set(cell) if heading.meaning == FLAG else folded(cell) in _OUT_OF_USE:
            return f"{quoted(cell)} under {quoted(heading.text)}"
    return ""
