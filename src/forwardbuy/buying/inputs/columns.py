"""Give every column of a list, or of a file of quantities, its meaning.

A meaning comes from `--column`, or from the table in `headings`. `read_table` returns the headings
in doubt, so that `stop_if_in_doubt` can list those of all a command's files at once.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from forwardbuy.buying.inputs.column_options import ColumnOption, listed_meanings, written
from forwardbuy.buying.inputs.heading_rows import list_grid, quantity_grid
from forwardbuy.buying.inputs.headings import (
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
    PERCENT_RECEIVED,
    PLACED,
    QUANTITY,
    RECEIVED,
    REFERENCE,
    SITE,
    STATUS,
    THOUSANDS,
    UNIT,
    FileKind,
    Known,
    folded,
    key_of,
    look_up,
    suspected_meaning,
)
from forwardbuy.buying.inputs.units import currencies_in
from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import Cell, Column, Grid, Percentage, cell_at, cell_text, quoted
from forwardbuy.files.dates import kind_of, mentions_date, resolve_dates
from forwardbuy.files.numbers import is_missing, number
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import file_content, naming
from forwardbuy.files.workbooks import hidden_rows, is_xlsx, with_formats

_TOLD, _UNKNOWN = -1, 10**6  # The ranks of a heading in --column, and of one that is in no table.
_SAMPLE = 200  # How many filled cells show what a column holds.
_AROUND_DATE = re.compile(r"(?i)^demand\W*|\W*demand$|(?<=\d) *[(\[].*")
_STOCK_OR_MONEY = re.compile(r"(?i)\b(stock|inventory|on hand|costs?|prices?)\b")
_MAYBE_MONEY = re.compile(r"(?i)(net )?(amount|total|value|price)")
_OTHER_PERIOD = re.compile(r"(?i)day|daily|week|quarter|year|annual|%")
_NOT_SET = re.compile(r"(?i)-?|no?|f|false|nein|0+([.,]0+)?")
_REPEATABLE = (STATUS, FLAG, PAST_DUE, OF_ITEM, "notes", IGNORE, PASSED_OVER, IN_DOUBT, "")
_AMOUNTS = (QUANTITY, OPEN, RECEIVED, PAST_DUE)


class Heading(NamedTuple):
    """A column's text and meaning. One of several months across has its `month`.

    That is YYYY-MM, or in a list perhaps a number. Its meaning is QUANTITY, or in a list demand.
    """

    text: str
    meaning: str
    month: str | int | None = None
    rank: int = _UNKNOWN

    @property
    def is_per_cent(self) -> bool:
        """Whether the heading says that its numbers are per cent."""
        return bool(re.search(r"(?i)%|\b(per ?cent|pct)\b", self.text))

    @property
    def is_told(self) -> bool:
        """Whether the meaning comes from --column."""
        return self.rank == _TOLD


class Doubt(NamedTuple):
    """Why a file cannot be used yet, and the option that would settle it, if one would."""

    text: str
    option: ColumnOption | None = None


@dataclass
class Table:
    """A file's rows below its `headings`, in `grid`, with what is known and doubted of them."""

    path: Path
    kind: FileKind
    headings: list[Heading]
    grid: Grid
    content: bytes = field(default=b"", repr=False)
    doubts: list[Doubt] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def places(self, *meanings: str) -> list[int]:
        """Return where the columns with these meanings are, apart from months across."""
        return [
            place
            for place, heading in enumerate(self.headings)
            if heading.meaning in meanings and not heading.month
        ]

    def place(self, meaning: str) -> int | None:
        """Return where the column with a meaning is, if there is one."""
        return next(iter(self.places(meaning)), None)

    def cells(self, place: int) -> list[Cell]:
        """Return a column's cell in every row."""
        return [cell_at(row, place) for row in self.grid.rows]

    @property
    def months(self) -> dict[int, str]:
        """The month of each column, by its place, if the months run across."""
        return {at: str(heading.month) for at, heading in enumerate(self.headings) if heading.month}

    @property
    def passed_over(self) -> list[str]:
        """The headings of the columns that are not used, unless the buyer said to ignore them."""
        return [self.headings[place].text for place in self.places(PASSED_OVER)]

    def sample(self, place: int) -> list[Cell]:
        """Return a column's first filled cells."""
        filled = []
        for row in self.grid.rows:
            if not is_missing(cell := cell_at(row, place)):
                filled.append(cell)
            if len(filled) == _SAMPLE:
                break
        return filled

    def holds_dates(self, place: int) -> bool:
        """Tell whether most of a column's filled cells are dates."""
        sample = self.sample(place)
        return 2 * sum(kind_of(cell) == "date" for cell in sample) > len(sample)

    def holds_numbers(self, place: int) -> bool:
        """Tell whether at least half of a column's filled cells are numbers, and no dates."""
        sample = self.sample(place)
        count = sum(bool(number(cell)) for cell in sample)
        return count > 0 and 2 * count >= len(sample) and not self.holds_dates(place)

    def give(self, place: int, meaning: str) -> None:
        """Change a column's meaning."""
        self.headings[place] = self.headings[place]._replace(meaning=meaning)

    def doubt(self, place: int, reason: str, suggested: str | None) -> None:
        """Put a column in doubt, with the meaning that --column might give it."""
        text, sample = self.headings[place].text, self.sample(place)
        name = quoted(text) if text else f"Column {place + 1}, which has no heading,"
        example = f"such as {quoted(sample[0])}" if sample else "empty"
        option = ColumnOption(suggested, text) if suggested and text else None
        self.doubts.append(Doubt(f"{name} ({example}) {reason}", option))
        self.give(place, IN_DOUBT)


def is_set(cell: Cell) -> bool:
    """Tell whether a cell under a FLAG is set: anything is, but a blank or a way to say no."""
    return not _NOT_SET.fullmatch(cell_text(cell))


def _known(cell: Cell, kind: FileKind, told: Sequence[ColumnOption]) -> Known | None:
    text = cell_text(cell)
    given = [option for option in told if text and option.fits(text, kind)]
    if len({option.meaning for option in given}) > 1:
        raise ForwardbuyError(f"{given[0]} and {given[1]} are about one column. Keep one.")
    if given:
        return Known(given[0].meaning, _TOLD)
    return Known(IGNORE, _UNKNOWN) if text.startswith("#") else look_up(cell, kind)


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
        for place, (year, month, _) in zip(dates, days, strict=True):
            headings[place] = headings[place]._replace(month=f"{year}-{month:02}")
    return headings


def _unknown(table: Table) -> list[int]:
    return [at for at in table.places(PASSED_OVER, "") if table.headings[at].rank == _UNKNOWN]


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


def _check_labels(table: Table) -> None:
    """Notice the headings that name a flag or a unit in one system, and a quantity in another."""
    for place in table.places(FLAG):
        if _holds_amounts(table, place) and not table.headings[place].is_told:
            table.doubt(place, "holds quantities, where yes or no was expected.", IGNORE)
    for place in table.places(UNIT):
        if key_of(table.headings[place].text) == "units" and table.holds_numbers(place):
            table.give(place, PASSED_OVER if table.kind is FileKind.LIST else QUANTITY)


def _check_amounts(table: Table) -> None:
    """Hold each known heading of a file of quantities against what its column holds."""
    for place in [*table.places(*_AMOUNTS), *table.months]:
        heading, sample = table.headings[place], table.sample(place)
        in_per_cent = any(isinstance(c, Percentage) or cell_text(c).endswith("%") for c in sample)
        if heading.meaning == RECEIVED and (in_per_cent or heading.is_per_cent):
            table.give(place, PERCENT_RECEIVED)
        elif heading.is_told:
            continue
        elif currencies_in([heading.text]) or re.search(r"(?i)\(val(ue|\.)?\)", heading.text):
            table.headings[place] = heading._replace(meaning=MONEY, month=None)
        elif sample and not heading.month and not any(map(number, sample)):
            table.doubt(place, "holds no numbers.", FLAG if heading.meaning == RECEIVED else IGNORE)


def _is_another_name(table: Table, heading: Heading) -> bool:
    """Tell whether a second column of items names the lines' item too, and not a whole class."""
    is_class = key_of(heading.text) in ("material", "commodity", "code", "no")
    return heading.meaning == ITEM and table.kind is not FileKind.LIST and not is_class


def _settle_rivals(table: Table) -> None:
    """Keep one column for each meaning: the preferred one, unless the choice moves a number."""
    harmless = (ITEM, DUE, SITE, REFERENCE, PLACED, MONEY, *DETAILS)
    for meaning in dict.fromkeys(heading.meaning for heading in table.headings):
        places = sorted(table.places(meaning), key=lambda at: table.headings[at].rank)
        are_names = meaning == DESCRIPTION and table.kind is not FileKind.LIST
        if meaning in _REPEATABLE or are_names or len(places) < 2:
            continue
        best = table.headings[places[0]]
        is_unused = meaning in (QUANTITY, RECEIVED) and table.places(OPEN)
        for place in places[1:]:
            rival = table.headings[place]
            is_copy = table.cells(place) == table.cells(places[0])
            is_twin = key_of(rival.text) == key_of(best.text) and meaning not in DETAILS
            if is_twin or rival.is_told:
                table.doubt(place, f"repeats {quoted(best.text)}. Keep one.", None)
            elif _is_another_name(table, rival) and not best.is_told:
                table.give(place, DESCRIPTION)
            elif meaning in harmless or best.is_told or is_unused or is_copy:
                table.give(place, PASSED_OVER)
            else:
                table.doubt(place, f"repeats the meaning of {quoted(best.text)}.", IGNORE)


def _doubt_each(table: Table, places: list[int], reason: str, meaning: str) -> None:
    """Put in doubt the columns that could supply a missing meaning, and suggest the first."""
    for place in places:
        table.doubt(place, reason, meaning if place == places[0] else IGNORE)


def _find_dates(table: Table) -> None:
    """Date the lines by a known heading or the only column of dates, or put the dates in doubt."""
    due = table.place(DUE)
    unknown = [place for place in _unknown(table) if table.holds_dates(place)]
    placed = [place for place in table.places(PLACED) if table.holds_dates(place)]
    are_orders = table.kind is FileKind.OPEN_ORDERS
    if due is not None:
        is_vague = key_of(table.headings[due].text) == "date" and not table.headings[due].is_told
        if are_orders and is_vague:
            _doubt_each(table, unknown, 'could be the due date, as "Date" could.', DUE)
    elif table.months:
        return
    elif len(unknown + placed) == 1 and not (are_orders and placed):
        table.give((unknown + placed)[0], DUE)
    elif unknown or (placed and not are_orders):
        _doubt_each(table, unknown or placed, "could say when the quantities are due.", DUE)
    elif placed:
        reason = "says when orders were placed. Export the dates on which they are due too."
        table.doubt(placed[0], reason, None)
    elif table.grid.rows:
        table.doubts.append(Doubt("No column holds dates, such as 2027-01 or 2027-01-15."))


def _find_named_rows(table: Table, names: Collection[str]) -> None:
    """Take the column that holds the items' own names, if no heading says which does."""
    if table.places(ITEM):
        return
    wanted = set(map(folded, names))
    unknown = _unknown(table) + (table.places(DUE) if table.months else [])
    texts = [at for at in unknown if not (table.holds_numbers(at) or table.holds_dates(at))]
    named = [at for at in texts if not wanted.isdisjoint(map(folded, set(table.cells(at))))]
    if not named and table.months and table.grid.rows[1:]:
        named = texts  # The only labels of several rows of months.
    if len(named) == 1:
        table.give(named[0], ITEM)


def _find_quantities(table: Table, names: Collection[str]) -> None:
    """Take the only column of numbers, or those headed by items, or put the numbers in doubt."""
    unknown = [place for place in _unknown(table) if table.holds_numbers(place)]
    unknown = [
        at for at in unknown if not _STOCK_OR_MONEY.search(table.headings[at].text)
    ] or unknown
    has_quantities = bool(table.places(QUANTITY, OPEN) or table.months)
    if not table.places(ITEM) and not table.months:
        wanted = [set(folded(name).split()) for name in names if folded(name)]
        words = {at: set(folded(table.headings[at].text).split()) for at in _unknown(table)}
        unknown += [at for at in words if words[at] in wanted and not table.sample(at)]
        is_whole = any(words[place] in wanted for place in unknown)
        is_partial = any(name <= words[place] for place in unknown for name in wanted)
        if is_whole or (len(unknown) > 1 and not has_quantities and (is_partial or not names)):
            for place in unknown:
                table.give(place, OF_ITEM)
            return
    if has_quantities or not table.grid.rows:
        return
    labels = table.places(ITEM, DUE, IGNORE)
    numbers = [at for at in range(len(table.headings)) if at not in labels]
    numbers = [place for place in numbers if table.holds_numbers(place)]
    # `forwardbuy prices` writes any series under the headings month and price.
    is_our_layout = [heading.text for heading in table.headings] == ["month", "price"]
    text = table.headings[numbers[0]].text if numbers else ""
    if len(numbers) == 1 and (is_our_layout or (unknown and not currencies_in([text]))):
        table.give(numbers[0], QUANTITY)
        if _MAYBE_MONEY.fullmatch(text):
            table.notices.append(f"{quoted(text)} is taken to count units, not money.")
    elif candidates := [at for at in unknown if not currencies_in([table.headings[at].text])]:
        _doubt_each(table, candidates, "could be the quantity.", QUANTITY)
    elif money := unknown + table.places(MONEY):
        table.doubt(money[0], "holds money, and no column holds quantities.", None)
    elif not table.doubts:
        table.doubts.append(Doubt("No column holds quantities. Export them too."))


def _suggestion(table: Table, place: int, meaning: str) -> str:
    """Return the suspected meaning, unless the column could not serve for it as it stands."""
    text = table.headings[place].text
    suggested = [doubt.option.meaning for doubt in table.doubts if doubt.option]
    rivals = (meaning, "lead_time") if meaning == LEAD_DAYS else (meaning,)
    if meaning not in _REPEATABLE and (table.places(*rivals) or meaning in suggested):
        return IGNORE
    if meaning == FLAG:
        return IGNORE if _holds_amounts(table, place) else FLAG
    if meaning == STATUS and table.kind is FileKind.LIST:
        return IGNORE
    if meaning in (*NUMBERS, *LISTS, *_AMOUNTS, LEAD_DAYS):
        periods = {match.lower() for match in _OTHER_PERIOD.findall(text)}
        is_converted = not periods or (meaning == LEAD_DAYS and periods == {"day"})
        return meaning if is_converted and table.holds_numbers(place) else IGNORE
    return meaning


def _doubt_unknown(table: Table) -> None:
    """Put in doubt each unknown heading that could change an order."""
    may_lack_months = table.months or not table.places("demand", DUE)
    for place in _unknown(table):
        text = table.headings[place].text
        if not table.sample(place):
            continue
        meaning = suspected_meaning(text, table.kind)
        if may_lack_months and mentions_date(text) and table.holds_numbers(place):
            reason = "may be a month. If so, head it with the month and year alone: 2027-01."
            table.doubt(place, reason, IGNORE)
        elif meaning and not _is_outweighed(table, place, meaning):
            reason = "is unknown, and could change an order."
            table.doubt(place, reason, _suggestion(table, place, meaning))


def _is_outweighed(table: Table, place: int, meaning: str) -> bool:
    """Tell whether a known column settles what an unknown one may be about."""
    if meaning == "on_hand":
        is_vague = re.search(r"(?i)available|^(qty|quantity|balance)$", table.headings[place].text)
        return bool(is_vague and table.places("on_hand"))
    return meaning in (OPEN, RECEIVED) and bool(table.places(OPEN))


def _find_items(table: Table) -> None:
    """Put in doubt the columns that could name the items, if no known one does."""
    if table.places(ITEM):
        return
    others = [at for at in _unknown(table) if table.sample(at) and not table.holds_dates(at)]
    if table.kind is FileKind.LIST:
        if candidates := table.places(DESCRIPTION) + others:
            table.doubt(candidates[0], "could name the items; no column is headed Item.", ITEM)
        else:
            table.doubts.append(Doubt("No column names the items. Add one, headed Item."))
        return
    for place in others:
        words = folded(table.headings[place].text)
        if re.search(r"^name$|\b(item|material|product|part|article|sku|series)\b", words):
            table.doubt(place, "could name the items.", ITEM)
            return


def _with_percentages(table: Table) -> None:
    """Read a workbook's formats, which is slow, only if what was received may be a share."""
    cells = [cell for at in table.places(RECEIVED, PERCENT_RECEIVED) for cell in table.cells(at)]
    largest = max((cell for cell in cells if isinstance(cell, float)), default=0)
    if is_xlsx(table.content) and 0 < largest < 2:
        table.grid = with_formats(table.grid, table.content) or table.grid


def _settle_quantities(table: Table, names: Collection[str]) -> None:
    _with_percentages(table)
    _check_amounts(table)
    _settle_rivals(table)
    _find_dates(table)
    _find_named_rows(table, names)
    _find_quantities(table, names)
    for place in [*table.places(*_AMOUNTS, OF_ITEM), *table.months]:
        if THOUSANDS.search(table.headings[place].text):
            table.doubt(place, "counts in thousands. Convert it, and change the heading.", None)
    for place in table.places(PLACED, MONEY):
        table.give(place, PASSED_OVER)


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
        return known.meaning if known and known.rank != _UNKNOWN else None

    with naming(path):
        content = file_content(path)
        grid = (list_grid if kind is FileKind.LIST else quantity_grid)(content, options, meaning_of)
        headings = _headings(grid, kind, told, options.date_order)
    headings += [Heading("", "")] * (max(map(len, grid.rows)) - len(headings))
    below = replace(grid, rows=grid.rows[1:], numbers=grid.numbers[1:])
    table = Table(Path(path), kind, headings, below, content, notices=list(grid.notices))
    if hidden := sorted(hidden_rows(grid, content).intersection(below.numbers)):
        shown = ", ".join(map(str, hidden[:10])) + (", …" if len(hidden) > 10 else "")
        table.notices.append(
            f"Hidden rows are taken like the others: {shown}. Delete a row to leave it out."
        )
    _drop_line_numbers(table)
    _check_labels(table)
    if kind is FileKind.LIST:
        _settle_rivals(table)
    else:
        _settle_quantities(table, names)
    _doubt_unknown(table)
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
            lines.append(f"{printable(str(table.path), 200)}:")
            lines += [f"  {doubt.text}" for doubt in table.doubts]
    suggested = [doubt.option for table in tables for doubt in table.doubts if doubt.option]
    if suggested:
        lines.append("Check these meanings, correct any that is wrong, and add to the command:")
        lines.append("  " + " ".join(dict.fromkeys(map(str, suggested))))
        lines += dict.fromkeys(listed_meanings(table.kind) for table in tables if table.doubts)
    if lines:
        raise ForwardbuyError("\n".join(["Some columns are in doubt.", *lines]))
