"""The lines of a file of demand, open orders or earmarks, once its columns have their meanings."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache
from statistics import fmean

import pandas as pd

from forwardbuy.buying.inputs.guessing.quantity_rows import PAST_DUE_LABEL, Row, Rows
from forwardbuy.buying.inputs.guessing.statuses import (
    Stage,
    flag_of,
    is_to_come,
    stage_of,
)
from forwardbuy.buying.inputs.guessing.suspects import doubt_suspects_in_lines
from forwardbuy.buying.inputs.guessing.tables import SETTLE_DOUBTS, Table
from forwardbuy.buying.inputs.lines import (
    SPLIT_FAULT,
    Line,
    LineFile,
    Names,
    decimal_mark_of,
    due_days,
    is_date,
    quantity_in,
    with_quantity,
)
from forwardbuy.buying.inputs.meanings import (
    DESCRIPTION,
    DUE,
    FLAG,
    ITEM,
    MEASURE,
    OF_ITEM,
    OPEN,
    PAST_DUE,
    PERCENT_RECEIVED,
    QUANTITY,
    RECEIVED,
    SITE,
    STATUS,
    UNIT,
    FileKind,
    key_of,
)
from forwardbuy.buying.notices import file_notices
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Cell, Percentage, cell_at, cell_text, quoted
from forwardbuy.files.dates import (
    month_ordinal,
)
from forwardbuy.files.numbers import is_missing, number
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.workbooks import is_xlsx, with_formats

_PACKAGES = re.compile(
    r"(?i)[(\[](?:in )?(pallet|box|bag|carton|drum|roll|pack|container)e?s?[)\]]"
)


class GuessedLines(LineFile):
    """A table's lines. In a back-test (`is_past`), what is finished counts in full."""

    def __init__(self, table: Table, options: ReadOptions, is_past: bool) -> None:
        self.table, self._options, self._is_past = table, options, is_past
        self.name, self.kind, self.notices = (
            table.path.name,
            table.kind,
            [*table.guess_notices(), *table.notices],
        )
        self._places, self._place = cache(table.places), cache(table.place)
        # A table with a column for each month or item has an empty cell where there is no line.
        self._across = table.places(OF_ITEM) or list(table.months)
        self.is_across, self.has_month_columns = bool(self._across), bool(table.months)
        self._amounts = [*(self._across or self._quantity_place()), *table.places(PAST_DUE)]
        self._mark = options.decimal_mark or self._decimal_mark()
        self._headed_months = {at: pd.Period(month).ordinal for at, month in table.months.items()}
        self._width = table.width
        texts = {at: table.headings[at].text for at in self._amounts}
        self.headed_names = [(texts[at],) for at in table.places(OF_ITEM)]
        self.amount_headings = [] if self.headed_names else list(texts.values())
        self._packages = {at: match[1] for at in texts if (match := _PACKAGES.search(texts[at]))}
        self._broken = self._broken_rows()
        dues = (
            []
            if table.months
            else [cell for at in self._places(DUE)[:1] for cell in table.cells(at)]
        )
        self._table_rows = Rows(table, self._amounts, set(filter(is_date, set(dues))))
        of_rows = [row.names for row in self._table_rows.rows if row.names is not None]
        self.names = list(dict.fromkeys(self.headed_names or of_rows))

    def read(self, planned: Collection[Names]) -> list[Line]:
        """Return the lines of every row."""
        table, rows, options = self.table, self._table_rows, self._options
        ours = [row for row in rows.rows if row.names in planned or self.headed_names]
        self._refuse_suspects(ours)
        dues = {row.due: row.number for row in [*rows.rows, *ours]}
        self._days, notices = due_days(
            dues, {row.due for row in ours}, table.grid, options.date_order
        )
        self.notices += file_notices(notices)
        self.months = {*self._headed_months.values(), *map(month_ordinal, self._days.values())}
        self.lines: list[Line] = []
        self._rows: list[Row] = []  # The row of each line.
        for row in rows.rows:
            for line in self._lines(row):
                self.lines.append(line)
                self._rows.append(row)
        if not self._across and table.kind is not FileKind.OPEN_ORDERS:
            self._drop_empty_ends()
        rows.check_unlike(ours)
        if options.duplicates and not table.months:
            self._settle_duplicates(options.duplicates)
        else:
            rows.check_repeats(ours)
        self.notices += rows.notices
        return self.lines

    def _refuse_suspects(self, rows: list[Row]) -> None:
        """Stop if a column that is not understood could change one of these rows."""
        table = self.table
        grid = replace(table.grid, rows=[row.cells for row in rows if not row.left_out])
        planned = replace(table, grid=grid, headings=list(table.headings), doubts=[])
        doubt_suspects_in_lines(planned)
        if planned.doubts:
            doubts = (f"  {doubt}" for doubt in planned.doubts)
            raise ForwardbuyError("\n".join(["Some columns are in doubt.", *doubts, SETTLE_DOUBTS]))

    def _quantity_place(self) -> list[int]:
        preferred = (QUANTITY, OPEN) if self._is_past else (OPEN, QUANTITY)
        return [place for meaning in preferred for place in self._places(meaning)][:1]

    def _deducted(self) -> list[int]:
        """Return the column of what was received, if that is to be taken off the quantity."""
        if self._is_past or self._across or self._places(OPEN):
            return []
        return (self._places(RECEIVED) or self._places(PERCENT_RECEIVED))[:1]

    def _broken_rows(self) -> dict[int, str]:
        """Find a workbook's errors where they would pass for empty cells, and so for no line."""
        table = self.table
        if not is_xlsx(table.content) or all("" not in table.cells(at) for at in self._across):
            return {}
        formatted = with_formats(table.grid, table.content)
        return formatted.broken if formatted else {}

    def columns_in_words(self) -> str:
        """Name the columns that are used, and those that are passed over."""
        past_due = self._places(PAST_DUE)
        quantity = [at for at in self._amounts if at not in self._across + past_due]
        roles = {
            "item": self._places(ITEM, DESCRIPTION),
            "due": [] if self._headed_months else self._places(DUE),
            "quantity": quantity,
            "past due": past_due,
            "less": self._deducted(),
            "unit": self._places(UNIT),
            "status": self._places(STATUS, FLAG),
            "site": self._places(SITE),
            "measure": self._places(MEASURE),
        }
        parts = [
            f"{role} {', '.join(map(self.table.named, at))}" for role, at in roles.items() if at
        ]
        if self._across:
            parts.append(f"a column for each {'month' if self._headed_months else 'item'}")
        used = {*self._across, *(place for places in roles.values() for place in places)}
        headed = [at for at, heading in enumerate(self.table.headings) if heading.text]
        if unused := [self.table.named(at) for at in headed if at not in used]:
            parts.append(f"passed over {', '.join(unused)}")
        return "; ".join(parts)

    def _decimal_mark(self) -> str | None:
        cells = (cell for at in self._amounts + self._deducted() for cell in self.table.cells(at))
        mark, notices = decimal_mark_of(cells, self.table.grid.delimiter)
        self.notices += file_notices(notices)
        return mark

    def _with_status(self, line: Line, cells: list[Cell]) -> Line:
        """Return a line with what its statuses and flags say of it."""
        for place in self._places(STATUS, FLAG):
            heading, cell = self.table.headings[place], cell_at(cells, place)
            if heading.meaning == FLAG:
                if flag_of(cell) is False:
                    continue
                stage = Stage.DONE if stage_of(heading.text) is Stage.DONE else Stage.VOID
            elif (known := stage_of(cell)) is None or is_to_come(known, self.kind):
                continue
            else:
                stage = known
            # An approval that is complete says nothing of the goods.
            is_finished = stage in (Stage.DONE, Stage.SENT) and "approv" not in key_of(heading.text)
            if stage in (Stage.VOID, Stage.DRAFT) or (is_finished and not self._is_past):
                return line._replace(left_out=f"{heading.text}: {cell_text(cell)}")
            if stage is Stage.PARTLY_DONE and not (
                self._is_past or self._places(OPEN) or self._deducted()
            ):
                line = line._replace(
                    fault=f"the line is marked {quoted(cell)}, and no column says how much is "
                    "still open. Export that too."
                )
        return line

    def _number(self, cells: list[Cell], place: int) -> float:
        cell = cell_at(cells, place)
        if self.table.headings[place].meaning == PERCENT_RECEIVED:
            if isinstance(cell, Percentage):
                return 100 * cell
            cell = cell_text(cell).removesuffix("%").strip()
        heading = self.table.headings[place].text or f"column {place + 1}"
        return quantity_in(cell, heading, self._mark)

    def _with_quantity(self, line: Line, cells: list[Cell], place: int) -> Line:
        try:
            quantity, received = self._number(cells, place), 0.0
            for deducted in self._deducted():
                if cell_at(cells, deducted) != "" and not self._is_past_due(place):
                    received = self._number(cells, deducted)
                    if self.table.headings[deducted].meaning == PERCENT_RECEIVED:
                        received *= quantity / 100
        except ForwardbuyError as error:
            return line._replace(fault=str(error))
        return with_quantity(line, quantity, received, self.kind)

    def _is_past_due(self, place: int) -> bool:
        return self.table.headings[place].meaning == PAST_DUE

    def _lines(self, row: Row) -> Iterator[Line]:
        """Yield a row's line, or one for each month or item that has a column."""
        cells, due, unit_at = row.cells, row.due, self._place(UNIT)
        unit = "" if unit_at is None else cell_text(cell_at(cells, unit_at))
        line = Line(row.number, row.names, None, float("nan"), unit, row.site)
        if day := self._days.get(due):
            line = line._replace(month=month_ordinal(day), day=0 if row.is_whole_month else day[2])
        line = self._with_status(line, cells)
        is_split = self._width and any(map(number, cells[self._width :]))
        if row.left_out:
            line = line._replace(left_out=row.left_out)
        elif is_split and self.table.grid.delimiter == ",":
            line = line._replace(fault=SPLIT_FAULT)
        is_schedule = self.table.kind is FileKind.OPEN_ORDERS and row.is_whole_month
        for place in self._amounts:
            may_be_empty = self.is_across or is_schedule or self._is_past_due(place)
            if may_be_empty and cell_at(cells, place) == "" and row.number not in self._broken:
                continue
            of_cell = self._with_quantity(line, cells, place)
            if place in self._packages:
                of_cell = of_cell._replace(unit=self._packages[place])
            if self._is_past_due(place):
                of_cell = of_cell._replace(month=None)
            elif self._headed_months:
                of_cell = of_cell._replace(
                    month=self._headed_months[place], day=self.table.headings[place].day
                )
            elif line.month is None and not PAST_DUE_LABEL.fullmatch(cell_text(due)):
                fault = f"{quoted(due)} is no date" if due != "" else "there is no due date"
                of_cell = of_cell._replace(fault=f"{fault}. Write one as 2027-01 or 2027-01-15.")
            if self.table.headings[place].meaning == OF_ITEM and line.names is not None:
                of_cell = of_cell._replace(names=(self.table.headings[place].text,))
            yield of_cell

    def _drop_empty_ends(self) -> None:
        """Leave out the months at the end of an item's plan that are not filled in yet.

        In a back-test, so are those before its record starts.
        """
        filled: dict[object, list[int]] = defaultdict(list)
        empty = []
        for at, (line, row) in enumerate(zip(self.lines, self._rows, strict=True)):
            if line.month is None:
                continue
            if not line.fault or not is_missing(cell_at(row.cells, self._amounts[0])):
                filled[line.names].append(line.month)
            elif not line.names or row.is_whole_month:
                empty.append((at, line.names, line.month))
        for at, names, month in empty:
            months = filled[names]
            if months and (month > max(months) or (self._is_past and month < min(months))):
                self.lines[at] = self.lines[at]._replace(month=None, left_out="not filled in")

    def _settle_duplicates(self, keep: str) -> None:
        """Of an item's rows for one date, site and order, keep one, as --duplicates asks.

        Two orders for one day are two orders still.
        """
        alike: dict[object, list[int]] = defaultdict(list)
        for at, (line, row) in enumerate(zip(self.lines, self._rows, strict=True)):
            is_order = self.table.kind is FileKind.OPEN_ORDERS and not row.is_whole_month
            if not (line.fault or line.left_out or is_order):
                alike[line.names, line.month, row.due, row.site, row.reference].append(at)
        for places in (places for places in alike.values() if len(places) > 1):
            mean = fmean(self.lines[at].quantity for at in places)
            kept = places.pop(-1 if keep == "last" else 0)
            if keep == "mean":
                self.lines[kept] = self.lines[kept]._replace(quantity=mean)
            for at in places:
                self.lines[at] = self.lines[at]._replace(left_out=f"--duplicates {keep}")
