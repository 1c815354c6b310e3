"""Read a table as its mapping says. Nothing here guesses what a column or a value means."""

import datetime
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Cell, Grid, cell_at, cell_text, listed, plain_name, quoted
from forwardbuy.files.dates import Day
from forwardbuy.files.mapping import ColumnName, FileMapping, keeps
from forwardbuy.files.numbers import number
from forwardbuy.files.opening import file_content
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.text import DELIMITERS, decode, delimited_grid, encodings_of
from forwardbuy.files.workbooks import is_workbook, workbook_grids

_MOST_TITLE_ROWS = 1000


@dataclass
class MappedTable:
    """A file's rows of data in `grid`, and where in them each column that the mapping names is.

    `left_out` has, for each row, why `keep` or `skip` leaves it out, or nothing if it counts.
    `doubts` are the notices that need a person.
    """

    mapping: FileMapping
    content: bytes
    grid: Grid
    headings: list[Cell]
    places: dict[ColumnName, int]
    decimal_mark: str | None
    left_out: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    _unsorted: dict[int, ColumnName] = field(default_factory=dict)

    def column(self, name: ColumnName) -> list[Cell]:
        """Return a named column's cell in every row."""
        place = self.places[name]
        return [cell_at(row, place) for row in self.grid.rows]

    def cells(self, meaning: str) -> list[Cell]:
        """Return the cells that have a meaning, or empty ones if the mapping has no such column."""
        name = self.mapping.columns.get(meaning)
        return [""] * len(self.grid.rows) if name is None else self.column(name)

    def heading(self, name: ColumnName) -> str:
        """Return a named column's heading, or words for its number."""
        return cell_text(cell_at(self.headings, self.places[name])) or f"column {name}"

    def factors(self) -> list[Cell]:
        """Return what multiplies each row's quantity or price."""
        factor = self.mapping.factor
        return self.column(factor) if isinstance(factor, str) else [factor] * len(self.grid.rows)

    def is_split(self, position: int) -> bool:
        """Tell whether a comma may have split a number, and so pushed one past the headings."""
        beyond = self.grid.rows[position][len(self.headings) :] if self.headings else []
        return self.grid.delimiter == "," and any(map(number, beyond))

    def check_decimal_mark(self, cells: Iterable[Cell]) -> None:
        """Refuse a number with the other mark, since one such as 12.500 would then be misread."""
        for cell in cells if self.decimal_mark else []:
            if (parsed := number(cell)) and self.decimal_mark not in parsed.values:
                raise ForwardbuyError(
                    f"{quoted(cell)} has another decimal mark than `decimal` says. Correct one."
                )

    def sort_rows(self) -> None:
        """Apply `keep` and `skip`, and refuse to keep no row at all."""
        mapping, self.left_out = self.mapping, [""] * len(self.grid.rows)
        for name in dict.fromkeys([*mapping.keep, *mapping.skip]):
            self._sort_by(name)
        if self.left_out and all(self.left_out):
            values = [
                f"{quoted(self.heading(name))} has {listed(self.column(name))}"
                for name in dict.fromkeys([*mapping.keep, *mapping.skip])
            ]
            raise ForwardbuyError(
                f"`keep` and `skip` leave none of its {len(self.left_out):,} rows: "
                f"{'; '.join(values)}. Correct them, or if no row should count, leave the file out."
            )

    def _sort_by(self, name: ColumnName) -> None:
        keep, skip = self.mapping.keep.get(name), self.mapping.skip.get(name)
        kept, skipped = (set(map(plain_name, values or [])) for values in (keep, skip))
        if both := kept & skipped:
            raise ForwardbuyError(f"{listed(both)} is in both `keep` and `skip`. Choose one.")
        heading, cells = self.heading(name), self.column(name)
        values = list(map(plain_name, cells))
        for position, value in enumerate(values):
            if value in skipped or (skip is None and value not in kept):
                self.left_out[position] = f"{heading}: {cell_text(cells[position]) or 'empty'}"
            elif keep is not None and value not in kept:
                self._unsorted[position] = name
        present = set(values)
        if values and (absent := [text for text in keep or [] if plain_name(text) not in present]):
            text = f"No row has {listed(absent)} under {quoted(heading)}, though `keep` lists it."
            # Where every value must be sorted, a misspelt one cannot lose a row in silence.
            (self.doubts if skip is None else self.notices).append(text)
        if values and keep is None and skipped and present.isdisjoint(skipped):
            self.notices.append(f"No row has {listed(skip or [])} under {quoted(heading)} to skip.")

    def refuse_unsorted(self, positions: Iterable[int]) -> None:
        """Refuse these rows' values that are in neither `keep` nor `skip`, where both name one."""
        unsorted = [at for at in positions if at in self._unsorted and not self.left_out[at]]
        if unsorted:
            name = self._unsorted[unsorted[0]]
            cells = self.column(name)
            values = [cells[at] for at in unsorted if self._unsorted[at] == name]
            raise ForwardbuyError(
                f"{quoted(self.heading(name))} has {listed(values)}, first in row "
                f"{self.grid.numbers[unsorted[0]]}, which is in neither `keep` nor `skip`. Add it "
                "to `keep` if such rows count, and to `skip` if they do not."
            )


def read_mapped(
    mapping: FileMapping, options: ReadOptions, names: Collection[str] = ()
) -> MappedTable:
    """Return a mapping's table. `names` that it should hold help to find its encoding."""
    content, named = file_content(mapping.file), mapping.named
    headings = [name for name in named if isinstance(name, str)]
    if is_workbook(content):
        grid = _only_sheet(content, mapping, headings)
    else:
        lists = [*mapping.keep.values(), *mapping.skip.values()]
        values = [text for texts in lists for text in texts]
        encoding = mapping.encoding or options.encoding
        try:
            texts = _decodings(content, encoding, [*headings, *values, *names])
        except ForwardbuyError as error:
            remedy = "`encoding` in the mapping" if mapping.encoding else "--encoding"
            raise ForwardbuyError(str(error).replace("--encoding", remedy)) from None
        grid = _text_table(texts, mapping, headings)

    top = _heading_row(grid, headings)
    heading_row = grid.rows[top] if top is not None and headings else []
    first_row = mapping.first_row or (grid.numbers[top or 0] + 1 if headings else 1)
    if headings and first_row <= grid.numbers[top or 0]:
        raise ForwardbuyError(
            f"first_row is {first_row}, but the headings are in row {grid.numbers[top or 0]}. "
            "Correct it, or leave it out."
        )
    # The headings may come again after a page break.
    data = [
        (row_number, row)
        for row_number, row in zip(grid.numbers, grid.rows, strict=True)
        if row_number >= first_row and row != heading_row
    ]
    passed = [
        row_number
        for row_number, row in zip(grid.numbers, grid.rows, strict=True)
        if headings and grid.numbers[top or 0] < row_number < first_row and any(map(number, row))
    ]
    places = {name: _place(name, heading_row, grid) for name in named}
    _refuse_shared_columns(mapping, places)
    rows = _filled_down([row for _, row in data], [places[name] for name in mapping.fill_down])
    grid = replace(grid, rows=rows, numbers=[row_number for row_number, _ in data])
    mark = ReadOptions(decimal=mapping.decimal or options.decimal).decimal_mark
    table = MappedTable(mapping, content, grid, heading_row, places, mark)
    table.sort_rows()
    if passed:
        table.doubts.append(
            f"first_row leaves out row {passed[0]}, which is below the headings and has numbers. "
            "If that row should count, delete first_row."
        )
    return table


def _heading_row(grid: Grid, headings: list[str]) -> int | None:
    """Return the position of the first row that has all the headings."""
    wanted = set(map(plain_name, headings))
    for position, row in enumerate(grid.rows[:_MOST_TITLE_ROWS]):
        if wanted <= set(map(plain_name, row)):
            return position
    return None


def _only_sheet(content: bytes, mapping: FileMapping, headings: list[str]) -> Grid:
    sheets = workbook_grids(content)
    if mapping.sheet is None:
        sheets = [sheet for sheet in sheets if not sheet.hidden]
    elif named := [each for each in sheets if plain_name(each.sheet) == plain_name(mapping.sheet)]:
        sheets = named
    else:
        raise ForwardbuyError(
            f"It has no sheet {quoted(mapping.sheet)}, but {listed(s.sheet for s in sheets)}. "
            "Correct `sheet`."
        )
    fitting = [sheet for sheet in sheets if _heading_row(sheet, headings) is not None]
    if len(fitting) > 1:
        raise ForwardbuyError(
            f"The sheets {listed(s.sheet for s in fitting)} all fit. Name one in `sheet`."
        )
    if not fitting:
        raise _lost_headings(sheets, headings)
    return fitting[0]


def _decodings(content: bytes, encoding: str | None, expected: list[str]) -> list[str]:
    """Return the text in each encoding that it could have, first those with most `expected`."""
    first, *others = [encoding] if encoding else encodings_of(content)
    texts = [decode(content, first)]
    accented = [text.casefold() for text in expected if not text.isascii()]
    for other in others if accented else []:
        with suppress(ForwardbuyError):
            texts.append(decode(content, other))

    def count_lacking(text: str) -> int:
        folded = text.casefold()
        return sum(each not in folded for each in accented)

    return sorted(texts, key=count_lacking) if texts[1:] else texts


def _text_table(texts: list[str], mapping: FileMapping, headings: list[str]) -> Grid:
    """Split the text at the first delimiter that gives the named columns."""
    delimiters = [mapping.delimiter] if mapping.delimiter else DELIMITERS
    tried = []
    for text in texts:
        starts = [delimited_grid(text, each, _MOST_TITLE_ROWS) for each in delimiters]
        fitting = [start for start in starts if _heading_row(start, headings) is not None]
        if fitting:
            return delimited_grid(text, max(fitting, key=evenness).delimiter)
        tried += starts
    raise _lost_headings(tried, headings)


def evenness(grid: Grid) -> tuple[int, bool]:
    """Rate a delimiter by how many rows it splits into one number of cells. A comma loses a tie."""
    widths = Counter(len(row) for row in grid.rows if len(row) > 1)
    return max(widths.values(), default=0), grid.delimiter != ","


def _lost_headings(grids: list[Grid], headings: list[str]) -> ForwardbuyError:
    """Name the headings that the likeliest row lacks, and those that it has."""
    wanted = set(map(plain_name, headings))

    def likeness(row: list[Cell]) -> tuple[int, int]:
        words = [cell for cell in row if cell != "" and not number(cell)]
        return len(wanted.intersection(map(plain_name, row))), len(words)

    rows = (row for grid in grids for row in grid.rows[:_MOST_TITLE_ROWS])
    row = max(rows, key=likeness, default=[])
    if not row:
        return ForwardbuyError("It is empty. Export it again, with its headings.")
    lost = [name for name in headings if plain_name(name) not in map(plain_name, row)]
    return ForwardbuyError(
        f"No column is headed {listed(lost)}. The headings are "
        f"{listed((cell for cell in row if cell != ''), most=60)}. Correct the mapping, or export "
        "that column too."
    )


def _place(name: ColumnName, headings: list[Cell], grid: Grid) -> int:
    """Return where a column is in the grid's rows, which start after a sheet's empty margin."""
    if isinstance(name, int):
        width = max(map(len, grid.rows), default=0) + grid.margin
        if not grid.margin < name <= width:
            raise ForwardbuyError(
                f"It has nothing in column {name}; its last is {width}. Correct the mapping, and "
                "put a heading that is a number in quotation marks."
            )
        return name - 1 - grid.margin
    places = [at for at, cell in enumerate(headings) if plain_name(cell) == plain_name(name)]
    places = [at for at in places if headings[at] == name] or places
    if len(places) > 1:
        numbers = " and ".join(str(at + 1 + grid.margin) for at in places)
        raise ForwardbuyError(
            f"Columns {numbers} are each headed {quoted(name)}. Give one's number instead."
        )
    return places[0]


def _refuse_shared_columns(mapping: FileMapping, places: dict[ColumnName, int]) -> None:
    """Only a name can serve twice, as an item's and as that of its series or description."""
    meanings: dict[int, str] = {}
    for meaning, name in mapping.columns.items():
        if meaning in ("series", "description", "notes"):
            continue
        if (other := meanings.setdefault(places[name], meaning)) != meaning:
            raise ForwardbuyError(f"{other} and {meaning} are one column. Correct the mapping.")


def _filled_down(rows: list[list[Cell]], places: list[int]) -> list[list[Cell]]:
    if not places:
        return rows
    filled: list[list[Cell]] = []
    for row in rows:
        cells: list[Cell] = [*row, *[""] * (max(places) + 1 - len(row))]
        for place in places:
            if cells[place] == "" and filled:
                cells[place] = filled[-1][place]
        filled.append(cells)
    return filled


def _first_words(text: str) -> Iterator[str]:
    words = text.split()[:20]
    return (" ".join(words[:count]) for count in range(len(words), 0, -1))


@lru_cache(maxsize=8)
def _has_days(date_format: str) -> bool:
    return keeps(date_format, "day")


def formatted_day(cell: Cell, date_format: str) -> Day | None:
    """Return the date that a cell or its first words give. A workbook's date needs no format."""
    if isinstance(cell, datetime.date):
        return cell.year, cell.month, cell.day
    for text in _first_words(cell_text(cell)):
        with suppress(ValueError):
            date = datetime.datetime.strptime(text, date_format)
            return date.year, date.month, date.day if _has_days(date_format) else 0
    return None
