"""The series of a price file that has a mapping."""

import re
from collections import defaultdict
from dataclasses import replace

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Cell, Column, cell_text, listed, plain_name, quoted
from forwardbuy.files.dates import Day, from_1904, month_number, only_order, resolve_dates, spelling
from forwardbuy.files.mapped import formatted_day, read_mapped
from forwardbuy.files.mapping import FileMapping
from forwardbuy.files.midnights import local_days
from forwardbuy.files.monthly import (
    MonthlyPrices,
    SeriesChoiceError,
    monthly_means,
    traded_rows,
)
from forwardbuy.files.numbers import is_missing, resolve_numbers
from forwardbuy.files.options import ReadOptions

_LEAVE_OUT = "or leave such rows out with `skip`"


class MappedPrices:
    """A file's series, under their `names`. A lone series is named by its heading."""

    def __init__(self, mapping: FileMapping, options: ReadOptions) -> None:
        if options.weights or options.date_column:
            raise ForwardbuyError(
                "Its mapping names the columns, so leave out --weights and --date-column."
            )
        self._table = table = read_mapped(mapping, options, [options.series or ""])
        self._date_order, self._heading = (
            options.date_order,
            table.heading(mapping.columns["price"]),
        )
        self._cells = {meaning: table.cells(meaning) for meaning in mapping.columns}
        self._factors = table.factors()
        self._positions: dict[str, list[int]] = defaultdict(list)
        spellings: dict[str, str] = {}
        for position, cell in enumerate(table.cells("series")):
            name = cell_text(cell) if "series" in mapping.columns else self._heading
            if name and not table.left_out[position]:
                self._positions[plain_name(name)].append(position)
                spellings.setdefault(plain_name(name), name)
        self._spellings, self.names = spellings, list(spellings.values())
        if not self.names:
            raise ForwardbuyError("It has no rows of prices. Export it again.")

    def _chosen(self, series: str | None) -> str:
        if series is None and len(self.names) == 1:
            return self.names[0]
        if series is not None and plain_name(series) in self._spellings:
            return self._spellings[plain_name(series)]
        cause = "" if series is None else f"No series is called {quoted(series)}. "
        if "series" in self._cells:
            remedy = f"The file has {listed(self.names, most=30)}. Choose one with --series."
        else:
            remedy = "Add a column for series to the mapping, or name no series."
        raise SeriesChoiceError(cause + remedy)

    def read(self, series: str | None) -> MonthlyPrices:
        """Return one series' means by month."""
        table, name = self._table, self._chosen(series)
        positions = self._positions[plain_name(name)]
        table.refuse_unsorted(positions)
        positions = [at for at in positions if not is_missing(self._cells["price"][at])]
        if not positions:
            raise ForwardbuyError(
                f"{quoted(name)} has no prices. Fill them in, or export it again."
            )
        # After a factor, the heading's unit is no longer the prices'.
        headings = [self._heading] if table.mapping.factor == 1 else []
        column = Column(
            list(
                dict.fromkeys([name if "series" in self._cells or headings else "price", *headings])
            ),
            [self._cells.get("date", self._cells["price"])[at] for at in positions],
            [self._cells["price"][at] for at in positions],
            [table.grid.numbers[at] for at in positions],
            sheet=table.grid.sheet,
            delimiter=table.grid.delimiter,
            positions=positions,
        )
        for entry, position in enumerate(positions):
            if table.is_split(position):
                raise ForwardbuyError(
                    f"In {column.place(entry)}, a number stands under no heading, so a comma may "
                    "have split the price. Put such prices in quotation marks."
                )
        days, notices = self._days(column)
        values, number_notices = resolve_numbers(column, table.decimal_mark)
        factors = self._numbers(column, self._factors, "factor")
        if 0 in factors:
            raise ForwardbuyError(
                f"In {column.place(factors.index(0))}, the factor is 0. Correct it."
            )
        values = [value * factor for value, factor in zip(values, factors, strict=True)]
        notices = [*table.doubts, *table.notices, *notices, *number_notices]
        if "weight" in self._cells:
            return monthly_means(column, days, values, self._weights(column), notices)
        kept, zero_notices = traded_rows(column, days, values, are_parts_of_days=True)
        days, values = [days[at] for at in kept], [values[at] for at in kept]
        return monthly_means(column.rows(kept), days, values, None, notices + zero_notices)

    def _numbers(self, column: Column, cells: list[Cell], meaning: str) -> list[float]:
        """Return the numbers that stand beside a series' prices."""
        beside = [cells[at] for at in column.positions]
        for entry, cell in enumerate(beside):
            if is_missing(cell):
                raise ForwardbuyError(
                    f"In {column.place(entry)}, the {meaning} is empty. Fill it in, {_LEAVE_OUT}."
                )
        return resolve_numbers(replace(column, values=beside), self._table.decimal_mark)[0]

    def _weights(self, column: Column) -> list[float]:
        weights = self._numbers(column, self._cells["weight"], "weight")
        if (least := min(weights)) < 0 or not any(weights):
            place = column.place(weights.index(least))
            raise ForwardbuyError(f"In {place}, the weight is {least:g}. Correct it, {_LEAVE_OUT}.")
        return weights

    def _days(self, column: Column) -> tuple[list[Day], list[str]]:
        if "year" in self._cells:
            return [self._month_of(column, entry) for entry in range(len(column.values))], []
        if date_format := self._table.mapping.date_format:
            days = {cell: formatted_day(cell, date_format) for cell in set(column.dates)}
            _refuse_undated(column, [days[cell] is not None for cell in column.dates])
            return list(filter(None, map(days.get, column.dates))), []
        if self._table.grid.counts_from_1904:
            column = replace(column, dates=list(map(from_1904, column.dates)))
        spellings = map(spelling, column.dates)
        _refuse_undated(column, [bool(spelt and spelt.meanings) for spelt in spellings])
        order = only_order(column.dates) or self._date_order or only_order(self._cells["date"])
        written, notices = resolve_dates(column, order, may_infer=False)
        local, time_notices = local_days(column, written)
        return local, notices + time_notices

    def _month_of(self, column: Column, entry: int) -> Day:
        year, month = (self._cells[part][column.positions[entry]] for part in ("year", "month"))
        digits = re.fullmatch(r"((?:18|19|20|21)\d\d) ?[년年]?", cell_text(year))
        if digits and (counted := month_number(month)):
            return int(digits[1]), counted, 0
        fault = f"{quoted(month)} is no month" if digits else f"{quoted(year)} is no year"
        raise ForwardbuyError(f"In {column.place(entry)}, {fault}. Correct it, {_LEAVE_OUT}.")


def _refuse_undated(column: Column, is_dated: list[bool]) -> None:
    if not all(is_dated):
        entry = is_dated.index(False)
        raise ForwardbuyError(
            f"In {column.place(entry)}, {quoted(column.dates[entry])} cannot be read as a date. "
            f"Correct it, give the `date_format` that fits, {_LEAVE_OUT}."
        )
