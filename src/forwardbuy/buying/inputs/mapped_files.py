"""A list of items, and the lines of stock, demand or open orders, read by their mappings."""

from collections.abc import Collection
from dataclasses import replace
from math import nan
from pathlib import Path

from forwardbuy.buying.inputs.item_list import Item, items_in, tell_repeats_apart, with_percentages
from forwardbuy.buying.inputs.lines import (
    SPLIT_FAULT,
    Line,
    LineFile,
    Names,
    decimal_mark_of,
    due_days,
    hidden_row_notices,
    quantity_in,
    with_quantity,
)
from forwardbuy.buying.inputs.meanings import (
    DUE,
    ITEM,
    NUMBERS,
    QUANTITY,
    RECEIVED,
    SITE,
    TOLD,
    UNIT,
    FileKind,
    Heading,
    is_empty_name,
)
from forwardbuy.buying.notices import Notice, doubtful, file_notices
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Cell, cell_at, cell_text, is_empty, quoted
from forwardbuy.files.dates import Day, month_ordinal
from forwardbuy.files.mapped import MappedTable, formatted_day, read_mapped
from forwardbuy.files.mapping import FileMapping
from forwardbuy.files.options import ReadOptions


def _notices_of(table: MappedTable) -> list[Notice]:
    hidden = hidden_row_notices(table.grid, table.content)
    return [*map(doubtful, table.doubts), *hidden, *file_notices(table.notices)]


def mapped_items(mapping: FileMapping, options: ReadOptions) -> tuple[list[Item], list[Notice]]:
    """Return the items of a list in its order, and notices on the list as a whole."""
    table = read_mapped(mapping, options)
    kept = [position for position, reason in enumerate(table.left_out) if not reason]
    table.refuse_unsorted(kept)
    places = [table.places[name] for name in mapping.columns.values()]
    headings = [
        Heading(table.heading(name), meaning, rank=TOLD)
        for meaning, name in mapping.columns.items()
    ]
    whole, notices = with_percentages(
        table.grid, table.content, dict(zip(places, headings, strict=True))
    )
    rows = [[cell_at(whole.rows[position], place) for place in places] for position in kept]
    grid = replace(whole, rows=rows, numbers=[whole.numbers[position] for position in kept])
    items = items_in(grid, headings, table.decimal_mark)
    for item, position, row in zip(items, kept, rows, strict=True):
        try:
            if table.is_split(position):
                raise ForwardbuyError(SPLIT_FAULT)
            cells = zip(row, headings, strict=True)
            table.check_decimal_mark(cell for cell, each in cells if each.meaning in NUMBERS)
        except ForwardbuyError as error:
            item.error = f"In row {item.row}, {error}"
    if left_out := len(table.left_out) - len(kept):
        notices.append(f"`keep` and `skip` left out {left_out:,} of the list's rows.")
    return items, [
        *_notices_of(table),
        *file_notices(notices),
        *tell_repeats_apart(items, headings),
    ]


class MappedLines(LineFile):
    """A line for each row. In a back-test (`is_past`), what was received counts too."""

    is_mapped = True

    def __init__(
        self,
        mapping: FileMapping,
        kind: FileKind,
        options: ReadOptions,
        items: Collection[str],
        is_past: bool,
    ) -> None:
        if any(items) and ITEM not in mapping.columns:
            raise ForwardbuyError("For a list, its mapping must name a column for item. Add that.")
        self._table = table = read_mapped(mapping, options, items)
        self._mapping, self._date_order = mapping, options.date_order
        self._headings = {meaning: table.heading(name) for meaning, name in mapping.columns.items()}
        if mapping.each:
            self._headings[QUANTITY] = f"{mapping.each:g} for each row"
        if is_past:
            self._headings.pop(RECEIVED, None)
        self._names = [(cell_text(cell),) if cell != "" else () for cell in table.cells(ITEM)]
        self.name, self.kind, self.notices = Path(mapping).name, kind, _notices_of(table)
        self.names = list(dict.fromkeys(self._names))
        # After a factor, the heading's unit is no longer the quantities'.
        self.amount_headings = [self._headings[QUANTITY]] if mapping.factor in (1, -1) else []
        self.keeps_overdue = mapping.overdue is not None

    def columns_in_words(self) -> str:
        """Name each meaning's column."""
        return "; ".join(f"{meaning} {quoted(text)}" for meaning, text in self._headings.items())

    def read(self, planned: Collection[Names]) -> list[Line]:
        """Return every line. The others' are there to be counted, and have no quantity."""
        table = self._table
        ours = [position for position, names in enumerate(self._names) if names in planned]
        table.refuse_unsorted(ours)
        counted = [position for position in ours if not table.left_out[position]]
        dues, sites = table.cells(DUE), table.cells(SITE)
        days = self._days(dues, counted)
        lines = []
        for position, names in enumerate(self._names):
            day = days.get(dues[position])
            lines.append(
                Line(
                    table.grid.numbers[position],
                    names,
                    month_ordinal(day) if day else None,
                    nan,
                    site="" if is_empty_name(sites[position]) else cell_text(sites[position]),
                    left_out=table.left_out[position],
                    day=day[2] if day else 0,
                )
            )
        self.months = {line.month for line in lines if line.month is not None}

        cells = {meaning: table.cells(meaning) for meaning in (DUE, QUANTITY, RECEIVED, UNIT)}
        cells["factor"] = table.factors()
        if self._mapping.each:
            cells[QUANTITY] = [self._mapping.each] * len(lines)
        mark = self._decimal_mark(cells)
        for position in ours:
            row = {meaning: column[position] for meaning, column in cells.items()}
            try:
                if table.is_split(position):
                    raise ForwardbuyError(SPLIT_FAULT)
                lines[position] = self._filled_in(lines[position], row, mark)
            except ForwardbuyError as error:
                lines[position] = lines[position]._replace(fault=str(error))
        return lines

    def _days(self, dues: list[Cell], counted: list[int]) -> dict[Cell, Day]:
        """Return the day of each due date that can be read, in the rows that `keep` leaves."""
        table, date_format = self._table, self._mapping.date_format
        rows = {
            cell: row_number
            for cell, row_number, reason in zip(
                dues, table.grid.numbers, table.left_out, strict=True
            )
            if not reason
        }
        if date_format:
            return {cell: day for cell in rows if (day := formatted_day(cell, date_format))}
        planned = {dues[position]: table.grid.numbers[position] for position in counted}
        days, notices = due_days(
            rows | planned, planned, table.grid, self._date_order, may_infer=False
        )
        self.notices += file_notices(notices)
        return days

    def _decimal_mark(self, cells: dict[str, list[Cell]]) -> str | None:
        if self._table.decimal_mark:
            return self._table.decimal_mark
        numbers = [*cells[QUANTITY], *cells[RECEIVED], *cells["factor"]]
        texts = (cell for cell in numbers if isinstance(cell, str))
        mark, notices = decimal_mark_of(texts, self._table.grid.delimiter)
        self.notices += [doubtful(text.replace("--decimal", "`decimal`")) for text in notices]
        return mark

    def _filled_in(self, line: Line, row: dict[str, Cell], mark: str | None) -> Line:
        """Return a line with its quantity and unit, or refuse one of its cells."""
        mapping = self._mapping
        self._table.check_decimal_mark([row[QUANTITY], row[RECEIVED], row["factor"]])
        factor = quantity_in(row["factor"], str(mapping.factor), mark)
        if not factor:
            raise ForwardbuyError(f"{quoted(str(mapping.factor))} is 0. Correct that factor.")
        quantity, received = quantity_in(row[QUANTITY], self._headings[QUANTITY], mark), 0.0
        if RECEIVED in self._headings and not is_empty(row[RECEIVED]):
            received = quantity_in(row[RECEIVED], self._headings[RECEIVED], mark)
        line = with_quantity(line, factor * quantity, factor * received, self.kind)
        # A row's own factor is what turns its unit into the item's.
        if not (is_empty(row[UNIT]) or isinstance(mapping.factor, str)):
            line = line._replace(unit=cell_text(row[UNIT]))
        if line.month is not None or self.kind is FileKind.STOCK or line.left_out:
            return line
        if not is_empty(row[DUE]):
            raise ForwardbuyError(
                f"{quoted(row[DUE])} cannot be read as a date. Correct it, or give the "
                "`date_format` that fits."
            )
        if mapping.undated is None:
            raise ForwardbuyError(
                "there is no due date. Give one, or count such lines in this month with "
                "`undated: now`."
            )
        return line
