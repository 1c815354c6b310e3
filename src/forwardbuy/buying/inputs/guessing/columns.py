"""Give every column of a list, or of a file of quantities, its meaning.

A meaning comes from `--column`, or from the table in `headings`. `read_table` returns the headings
in doubt, so that `stop_if_in_doubt` can list those of all a command's files at once.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

from forwardbuy.buying.inputs.guessing.column_options import ColumnOption, listed_meanings, written
from forwardbuy.buying.inputs.guessing.heading_rows import list_grid, quantity_grid
from forwardbuy.buying.inputs.guessing.headings import (
    STOCK_OR_MONEY,
    Known,
    look_up,
    suspected_meaning,
)
from forwardbuy.buying.inputs.guessing.quantity_columns import (
    AMOUNTS,
    check_amounts,
    find_essentials,
    notice_other_figures,
)
from forwardbuy.buying.inputs.guessing.statuses import IN_USE, OUT_OF_USE, Stage, stage_of
from forwardbuy.buying.inputs.guessing.tables import Doubt, Table, is_set
from forwardbuy.buying.inputs.lines import hidden_row_notices
from forwardbuy.buying.inputs.meanings import (
    DESCRIPTION,
    DETAILS,
    DUE,
    FLAG,
    IGNORE,
    IN_DOUBT,
    ITEM,
    LEAD_DAYS,
    LISTS,
    MONEY,
    NUMBERS,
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
    folded,
    key_of,
)
from forwardbuy.buying.inputs.units import days_in
from forwardbuy.buying.notices import file_notices
from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import Cell, Column, Grid, cell_text, quoted
from forwardbuy.files.dates import kind_of, mentions_date, resolve_dates
from forwardbuy.files.numbers import number
from forwardbuy.files.opening import file_content, naming
from forwardbuy.files.options import ReadOptions

_AROUND_DATE = re.compile(r"(?i)^demand\W*|\W*demand$|(?<=\d) *[(\[].*")
_OTHER_PERIOD = re.compile(r"(?i)day|daily|week|quarter|year|annual|%")
_OF_ITEMS = re.compile(r"^name$|\b(item|material|product|part|article|sku|series)\b")
_OF_CLASSES = re.compile(r"\b(type|line|class|family|for)\b")
_REPEATABLE = (STATUS, FLAG, PAST_DUE, OF_ITEM, "notes", IGNORE, PASSED_OVER, IN_DOUBT, "")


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
        numbered = re.fullmatch(r"(?:demand |month |m)+(\d{1,2})", folded(cell))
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


def _holds_amounts(table: Table, place: int) -> bool:
    """Tell whether a column has numbers other than the 0 and 1 of a flag."""
    return any(
        number(cell) and is_set(cell) and cell not in ("1", 1) for cell in table.sample(place)
    )


def _is_answer(cell: Cell) -> bool:
    """Tell whether a cell can stand under a flag: a yes, a no, a code, a date or a status."""
    text = cell_text(cell)
    is_status = stage_of(text) or folded(text) in OUT_OF_USE
    return bool(len(text) <= len("false") or kind_of(cell) or is_status)


def _check_labels(table: Table) -> None:
    """Notice the headings that name a flag or a unit in one system, and a quantity in another."""
    for place in table.places(FLAG):
        if table.headings[place].is_told:
            continue
        is_sap_stock = key_of(table.headings[place].text) == "blocked" and any(
            key_of(heading.text).startswith("unrestricted") for heading in table.headings
        )
        if is_sap_stock:  # It is the stock that may not be used, and no flag.
            table.give(place, PASSED_OVER)
        elif _holds_amounts(table, place):
            table.doubt(place, "holds quantities, where yes or no was expected.", IGNORE)
        elif not all(map(_is_answer, table.sample(place))):
            table.doubt(place, "holds words, where yes or no was expected.", FLAG)
    for place in table.places(UNIT):
        if key_of(table.headings[place].text) == "units" and table.holds_numbers(place):
            table.give(place, PASSED_OVER if table.kind is FileKind.LIST else QUANTITY)


def _doubt_repeated_months(table: Table) -> None:
    """Put in doubt a second column for one month, unless the two are for different days."""
    days: dict[str, set[int]] = defaultdict(set)
    for place, month in table.months.items():
        day = table.headings[place].day
        if days[month] and (day == 0 or not days[month].isdisjoint([0, day])):
            table.doubt(place, "repeats another month. Keep one.", None)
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
                table.doubt(place, f"repeats {quoted(best.text)}. Keep one.", None)
            elif _is_another_name(table, rival) and not best.is_told:
                table.give(place, DESCRIPTION)
            elif meaning in harmless or best.is_told or is_unused or is_copy:
                table.give(place, PASSED_OVER)
            else:
                table.doubt(place, f"repeats the meaning of {quoted(best.text)}.", IGNORE)


def _suggestion(table: Table, place: int, meaning: str) -> str:
    """Return the suspected meaning, unless the column could not serve for it as it stands."""
    text = table.headings[place].text
    suggested = [doubt.option.meaning for doubt in table.doubts if doubt.option]
    rivals = (meaning, "lead_time") if meaning == LEAD_DAYS else (meaning,)
    if meaning not in _REPEATABLE and (table.places(*rivals) or meaning in suggested):
        return IGNORE
    if meaning == RECEIVED and table.holds_dates(place):
        return FLAG  # A line with a date of receipt is no longer open.
    if meaning == FLAG:
        return IGNORE if _holds_amounts(table, place) else FLAG
    if meaning == STATUS and table.kind is FileKind.LIST:
        return IGNORE
    if meaning == LEAD_DAYS and None not in map(days_in, table.sample(place)):
        return meaning
    if meaning in (*NUMBERS, *LISTS, *AMOUNTS, LEAD_DAYS):
        periods = {match.lower() for match in _OTHER_PERIOD.findall(text)}
        is_converted = not periods or (meaning == LEAD_DAYS and periods == {"day"})
        return meaning if is_converted and table.holds_numbers(place) else IGNORE
    return meaning


def _status_against(table: Table, place: int) -> str:
    """Return a column's first cell that, as a status, would keep its row from counting in full."""
    for text in map(cell_text, dict.fromkeys(table.cells(place))):
        if table.kind is FileKind.LIST:
            if folded(text) in OUT_OF_USE:
                return text
        elif stage_of(text) not in (None, Stage.OPEN):
            return text
    return ""


def _doubt_unknown(table: Table) -> None:
    """Put in doubt each unknown column whose heading or cells could change an order."""
    months = table.months
    may_lack_months = months or not table.places("demand", DUE)
    for place in table.unknown():
        text = table.headings[place].text
        if not table.sample(place):
            continue
        meaning = suspected_meaning(text, table.kind)
        is_total = re.search(r"(?i)total|^(q[1-4]|ytd)\b", text)
        is_between = (
            bool(months and text) and min(months) < place < max(months) and not kind_of(text)
        )
        may_be_month = is_between or (may_lack_months and mentions_date(text))
        if may_be_month and table.holds_numbers(place) and not is_total:
            reason = "may be a month. If so, head it with the month and year alone: 2027-01."
            table.doubt(place, reason, IGNORE)
        elif not table.holds_numbers(place) and (status := _status_against(table, place)):
            table.doubt(place, f"is unknown, and has the status {quoted(status)}.", STATUS)
        elif meaning == STATUS and _are_statuses_of_lines(table, place):
            table.give(place, STATUS)  # Each line counts, and an unknown status gets its notice.
        elif meaning and not _is_harmless(table, place, meaning):
            reason = "is unknown, and could change an order."
            table.doubt(place, reason, _suggestion(table, place, meaning))


def _are_statuses_of_lines(table: Table, place: int) -> bool:
    """Tell whether a file of quantities has words in a column, and neither codes nor a no."""
    words = map(cell_text, set(table.cells(place)) - {""})
    return table.kind is not FileKind.LIST and all(
        len(word) > 2 and is_set(word) and not number(word) for word in words
    )


def _is_harmless(table: Table, place: int, meaning: str) -> bool:
    """Tell whether its own cells, or a known column, show that an unknown one changes nothing."""
    if meaning == FLAG:
        return not any(map(is_set, table.cells(place)))
    if meaning == STATUS:
        return all(folded(cell) in IN_USE for cell in set(table.cells(place)) - {""})
    if meaning == "on_hand":
        is_vague = re.search(r"(?i)available|^(qty|quantity|balance)$", table.headings[place].text)
        return bool(is_vague and table.places("on_hand"))
    is_of_stock = (
        STOCK_OR_MONEY.search(table.headings[place].text) and table.kind is FileKind.DEMAND
    )
    return meaning in (OPEN, RECEIVED) and bool(table.places(OPEN) or is_of_stock)


def _find_items(table: Table) -> None:
    """Put in doubt the columns that could name the items, if no known one does."""
    headed_name = [at for at in table.unknown() if key_of(table.headings[at].text) == "name"]
    if table.places(ITEM):
        if table.kind is FileKind.LIST and headed_name and not table.places(DESCRIPTION):
            table.give(headed_name[0], DESCRIPTION)
        return
    others = [at for at in table.unknown() if table.sample(at) and not table.holds_dates(at)]
    if table.kind is FileKind.LIST:
        if candidates := headed_name + table.places(DESCRIPTION) + others:
            table.doubt(candidates[0], "could name the items; no column is headed Item.", ITEM)
        else:
            table.doubts.append(Doubt("No column names the items. Add one, headed Item."))
        return
    for place in others:
        words = folded(table.headings[place].text)
        if _OF_ITEMS.search(words) and not _OF_CLASSES.search(words):
            if len(set(table.cells(place)) - {""}) > 1:
                table.doubt(place, "could name the items.", ITEM)
            else:  # If that one name is another item's, the matching says so.
                table.give(place, ITEM)
            return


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
    _drop_line_numbers(table)
    _check_labels(table)
    if kind is FileKind.LIST:
        _settle_rivals(table)
    else:
        check_amounts(table)
        _settle_rivals(table)
        find_essentials(table, names)
    _doubt_repeated_months(table)
    _doubt_unknown(table)
    _find_items(table)
    if kind is not FileKind.LIST:
        notice_other_figures(table)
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
            lines.append(f"{printable(str(table.path), 200)}:")
            lines += [f"  {doubt.text}" for doubt in table.doubts]
    suggested = [doubt.option for table in tables for doubt in table.doubts if doubt.option]
    if suggested:
        lines.append("Check these meanings, correct any that is wrong, and add to the command:")
        lines.append("  " + " ".join(dict.fromkeys(map(str, suggested))))
        lines += dict.fromkeys(listed_meanings(table.kind) for table in tables if table.doubts)
    if lines:
        raise ForwardbuyError("\n".join(["Some columns are in doubt.", *lines]))
