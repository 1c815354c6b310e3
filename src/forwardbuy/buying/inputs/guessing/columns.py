"""Give every column of a list, or of a file of quantities, its meaning.

A meaning comes from `--column`, or from the table in `headings`. `read_table` returns the headings
in doubt, so that `stop_if_in_doubt` can list those of all a command's files at once.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

from forwardbuy.buying.inputs.guessing.column_options import ColumnOption, written
from forwardbuy.buying.inputs.guessing.heading_rows import list_grid, quantity_grid
from forwardbuy.buying.inputs.guessing.headings import Known, look_up, suspected_meaning
from forwardbuy.buying.inputs.guessing.quantity_columns import (
    check_amounts,
    find_essentials,
    pass_over_remarks,
)
from forwardbuy.buying.inputs.guessing.statuses import flag_of
from forwardbuy.buying.inputs.guessing.tables import SETTLE_DOUBTS, Table
from forwardbuy.buying.inputs.lines import hidden_row_notices
from forwardbuy.buying.inputs.meanings import (
    DESCRIPTION,
    DETAILS,
    DUE,
    FLAG,
    IGNORE,
    IN_DOUBT,
    ITEM,
    MONEY,
    NOTES,
    OF_ITEM,
    OPEN,
    PASSED_OVER,
    PAST_DUE,
    PLACED,
    QUANTITY,
    RECEIVED,
    REFERENCE,
    SITE,
    STATUS,
    TOLD,
    UNIT,
    UNKNOWN,
    FileKind,
    Heading,
    is_empty_name,
    key_of,
    without_brackets,
)
from forwardbuy.buying.notices import file_notices
from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import (
    Cell,
    Column,
    Grid,
    cell_text,
    is_empty,
    listed,
    plain_name,
    quoted,
    words_of,
)
from forwardbuy.files.dates import kind_of, mentions_date, resolve_dates
from forwardbuy.files.numbers import number
from forwardbuy.files.opening import file_content, naming
from forwardbuy.files.options import ReadOptions

_AROUND_DATE = re.compile(r"(?i)^demand\W*|\W*demand$|(?<=\d) *[(\[].*")
_OF_ITEMS = re.compile(r"^name$|\b(item|material|product|part|article|sku|series)\b")
_OF_CLASSES = re.compile(r"\b(type|line|class|family|for)\b")
_REPEATABLE = (STATUS, FLAG, PAST_DUE, OF_ITEM, NOTES, IGNORE, PASSED_OVER, IN_DOUBT, "")


def _known(cell: Cell, kind: FileKind, told: Sequence[ColumnOption]) -> Known | None:
    text = cell_text(cell)
    given = [option for option in told if text and option.fits(text, kind)]
    if len({option.meaning for option in given}) > 1:
        raise ForwardbuyError(f"{given[0]} and {given[1]} are about one column. Keep one.")
    if given:
        return Known(given[0].meaning, TOLD)
    return Known(IGNORE, UNKNOWN) if text.startswith("#") else look_up(cell, kind)


def _headings(
    grid: Grid, kind: FileKind, told: Sequence[ColumnOption], date_order: str | None
) -> list[Heading]:
    """Return what each heading says by itself. An unknown one is passed over, for now."""
    of_month = "demand" if kind is FileKind.LIST else QUANTITY
    headings, dates = [], {}
    for place, cell in enumerate(grid.rows[0]):
        text = cell_text(cell)
        date = _AROUND_DATE.sub("", cell) if isinstance(cell, str) else cell
        words = " ".join(words_of(without_brackets(cell)))
        numbered = re.fullmatch(r"(?:demand |month |m)+(\d{1,2})", words)
        if known := _known(cell, kind, told):
            headings.append(Heading(text, known.meaning, rank=known.rank))
        elif numbered and kind is FileKind.LIST:
            headings.append(Heading(text, of_month, int(numbered[1])))
        elif kind_of(date) == "date":
            dates[place] = date
            headings.append(Heading(text, of_month))
        else:
            headings.append(Heading(text, PASSED_OVER if text else ""))
    if dates:
        column = Column([], list(dates.values()), [], [grid.numbers[0]] * len(dates))
        days = resolve_dates(column, date_order)[0]
        for place, (year, month, day) in zip(dates, days, strict=True):
            headings[place] = headings[place]._replace(month=f"{year}-{month:02}", day=day)
    return headings


def _drop_line_numbers(table: Table) -> None:
    """Pass over a "No." that counts the rows, and the "Item" that numbers SAP's order lines."""
    index = list(map(cell_text, table.sample(0))) if table.places("")[:1] == [0] else []
    if index[1:] and index == list(map(str, range(len(index)))):  # As pandas writes it.
        table.give(0, IGNORE)
    places = table.places(ITEM)
    for place in places:
        heading, texts = table.headings[place], list(map(cell_text, table.sample(place)))
        counts_rows = texts == [str(count + 1) for count in range(len(texts))]
        numbers_lines = table.kind is not FileKind.LIST and len(places) > 1
        numbers_lines &= all(re.fullmatch(r"0*\d{1,3}", text) for text in texts)
        is_line_number = {"no": counts_rows, "item": numbers_lines}.get(key_of(heading.text))
        if is_line_number and not heading.is_told:
            table.give(place, PASSED_OVER)


def _check_labels(table: Table) -> None:
    """Notice the headings that name a flag or a unit in one system, and a quantity in another."""
    has_sap_stock = any(key_of(each.text).startswith("unrestricted") for each in table.headings)
    for place in table.places(FLAG):
        heading = table.headings[place]
        if table.kind is FileKind.LIST and not heading.is_told:
            has_amounts = any(number(c) and flag_of(c) is None for c in table.sample(place))
            if has_amounts or (has_sap_stock and key_of(heading.text) == "blocked"):
                table.give(place, PASSED_OVER)
    for place in table.places(UNIT):
        if key_of(table.headings[place].text) == "units" and table.holds_numbers(place):
            table.give(place, PASSED_OVER if table.kind is FileKind.LIST else QUANTITY)


def _doubt_stray_months(table: Table) -> None:
    """Put in doubt a column of numbers that stands among months, or has a date in its heading."""
    months = table.months
    may_lack_months = months or not table.places("demand", DUE)
    for place in filter(table.holds_numbers, table.unknown()):
        text = table.headings[place].text
        is_between = bool(months and text) and min(months) < place < max(months)
        may_be_month = (is_between and not kind_of(text)) or (
            may_lack_months and mentions_date(text)
        )
        if may_be_month and not re.search(r"(?i)total|^(q[1-4]|ytd)\b", text):
            table.doubt(
                place, "may be a month. If so, head it with the month and year alone: 2027-01."
            )


def _doubt_repeated_months(table: Table) -> None:
    """Put in doubt a second column for one month, unless the two are for different days."""
    days: dict[str, set[int]] = defaultdict(set)
    for place, month in table.months.items():
        day = table.headings[place].day
        if days[month] and (day == 0 or not days[month].isdisjoint([0, day])):
            table.doubt(place, "repeats another month. Keep one.")
        days[month].add(day)


def _is_another_name(table: Table, heading: Heading) -> bool:
    """Tell whether a second column of items names the lines' item too, and not a whole class."""
    is_class = key_of(heading.text) in ("material", "commodity", "code", "no")
    return heading.meaning == ITEM and table.kind is not FileKind.LIST and not is_class


def _settle_rivals(table: Table) -> None:
    """Keep one column for each meaning: the preferred one, unless the choice moves a number."""
    harmless = (ITEM, DUE, SITE, REFERENCE, PLACED, MONEY, *DETAILS)
    for meaning in dict.fromkeys(heading.meaning for heading in table.headings):
        places = sorted(table.places(meaning), key=lambda at: table.headings[at].rank)
        if meaning == DUE and places[1:] and not table.headings[places[0]].is_told:
            places.sort(key=table.holds_dates, reverse=True)  # A Week may be a mere number.
        are_names = meaning == DESCRIPTION and table.kind is not FileKind.LIST
        if meaning in _REPEATABLE or are_names or len(places) < 2:
            continue
        best = table.headings[places[0]]
        is_unused = meaning in (QUANTITY, RECEIVED) and table.places(OPEN)
        for place in places[1:]:
            rival = table.headings[place]
            is_copy = table.cells(place) == table.cells(places[0])
            is_twin = key_of(rival.text) == key_of(best.text) and meaning not in (*DETAILS, MONEY)
            if (is_twin and not (is_copy and meaning == DUE)) or rival.is_told:
                table.doubt(place, f"repeats {quoted(best.text)}. Keep one.")
            elif _is_another_name(table, rival) and not best.is_told:
                table.give(place, DESCRIPTION)
            elif meaning in harmless or best.is_told or is_unused or is_copy:
                table.give(place, PASSED_OVER)
            else:
                table.doubt(place, f"repeats the meaning of {quoted(best.text)}.")


def _find_items(table: Table) -> None:
    """Put in doubt the columns that could name the items, if no known one does."""
    headed_name = [at for at in table.unknown() if key_of(table.headings[at].text) == "name"]
    if table.places(ITEM):
        if table.kind is FileKind.LIST and headed_name and not table.places(DESCRIPTION):
            table.give(headed_name[0], DESCRIPTION)
        return
    if table.kind is FileKind.LIST:
        headings = listed((heading.text for heading in table.headings), most=30)
        table.doubts.append(f"No column is headed Item. The headings are {headings}.")
        return
    for place in [at for at in table.unknown() if table.sample(at) and not table.holds_dates(at)]:
        words = " ".join(words_of(without_brackets(table.headings[place].text)))
        is_other = _OF_CLASSES.search(words) or suspected_meaning(words, table.kind)
        if _OF_ITEMS.search(words) and not is_other:
            if len(set(table.cells(place)) - {""}) > 1:
                table.doubt(place, "could name the items.")
            else:  # If that one name is another item's, the matching says so.
                table.give(place, ITEM)
            return


def _with_blanks(table: Table, names: Collection[str]) -> Grid:
    """Return the lines with every empty cell blank, but for an item or a site that is so named."""
    kept, sites = set(map(plain_name, names)), table.places(SITE)

    def is_blank(place: int, cell: Cell) -> bool:
        if place in sites:
            return is_empty_name(cell)
        return is_empty(cell) and plain_name(cell) not in kept

    rows = []
    for row in table.grid.rows:
        cells = ["" if is_blank(place, cell) else cell for place, cell in enumerate(row)]
        while cells and cells[-1] == "":
            cells.pop()
        rows.append(cells)
    return replace(table.grid, rows=rows)


def read_table(
    path: str | Path,
    kind: FileKind,
    told: Sequence[ColumnOption],
    options: ReadOptions,
    names: Collection[str] = (),
) -> Table:
    """Return a file's rows and the meaning of each column. `told` comes from `parse_columns`.

    `names` are those of the items and their series, each of which may head a column of quantities.
    """

    def meaning_of(cell: Cell) -> str | None:
        known = _known(cell, kind, told) if isinstance(cell, str) else None
        return known.meaning if known and known.rank != UNKNOWN else None

    with naming(path):
        content = file_content(path)
        grid = (list_grid if kind is FileKind.LIST else quantity_grid)(content, options, meaning_of)
        headings = _headings(grid, kind, told, options.date_order)
    headings += [Heading("", "")] * (max(map(len, grid.rows)) - len(headings))
    below = replace(grid, rows=grid.rows[1:], numbers=grid.numbers[1:])
    table = Table(Path(path), kind, headings, below, content, notices=file_notices(grid.notices))
    table.notices += hidden_row_notices(below, content)
    if kind is not FileKind.LIST:
        table.grid = _with_blanks(table, names)
    _drop_line_numbers(table)
    _check_labels(table)
    if kind is FileKind.LIST:
        _settle_rivals(table)
    else:
        pass_over_remarks(table, names)
        check_amounts(table)
        _settle_rivals(table)
        find_essentials(table, names)
    _doubt_repeated_months(table)
    _doubt_stray_months(table)
    _find_items(table)
    return table


def stop_if_in_doubt(tables: Sequence[Table], told: Sequence[ColumnOption]) -> None:
    """Refuse, in one message, every heading in doubt and every --column that fits no file."""
    lines = []
    for option in told:
        if not any(option.fits(h.text, table.kind) for table in tables for h in table.headings):
            lines.append(
                f"{option} fits no file: no list or file of quantities that can have a column for "
                f"{written(option.meaning)} has that heading. Correct it, or leave it out."
            )
    for table in tables:
        if table.doubts:
            lines += [
                f"{printable(str(table.path), 200)}:",
                *(f"  {each}" for each in table.doubts),
            ]
    if any(table.doubts for table in tables):
        lines.append(SETTLE_DOUBTS)
    if lines:
        raise ForwardbuyError("\n".join(["Some columns are in doubt.", *lines]))
