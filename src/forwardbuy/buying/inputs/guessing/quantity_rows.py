"""Tell the rows that hold lines from totals and notes, and check that they may be added."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from functools import cache
from math import isclose
from typing import NamedTuple

from forwardbuy.buying.inputs.guessing.headings import look_up
from forwardbuy.buying.inputs.guessing.statuses import Stage, stage_of
from forwardbuy.buying.inputs.guessing.tables import SETTLE_DOUBTS, Table
from forwardbuy.buying.inputs.meanings import (
    DESCRIPTION,
    DUE,
    ITEM,
    MEASURE,
    NOTES,
    PASSED_OVER,
    QUANTITY,
    REFERENCE,
    SITE,
    STATUS,
    FileKind,
    key_of,
)
from forwardbuy.buying.notices import Notice, doubtful
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Cell, cell_at, cell_text, quoted, total_of
from forwardbuy.files.dates import has_no_day, mentions_date
from forwardbuy.files.numbers import number

PAST_DUE_LABEL = re.compile(r"(?i)past[ -]?due|overdue|backlog")


_ALL_SITES = re.compile(r"(?i)all( (plant|site|location|warehouse|customer)s)?|(overall )?result")
_VERSION = re.compile(r"(?i)version|scenario|forecast ?name|key ?figure|measure")


class Row(NamedTuple):
    """A row that may hold quantities. `names` are None if it is no item's, as a total is.

    `is_whole_month` says that it is a month's figure, and not one line of an order.
    """

    number: int
    cells: list[Cell]
    names: tuple[str, ...] | None
    due: Cell
    site: str
    reference: str
    is_whole_month: bool
    left_out: str = ""


class Rows:
    """A table's `rows`, with `notices` on them, given the places of its amounts and its dates."""

    def __init__(self, table: Table, amounts: list[int], dates: Collection[Cell]) -> None:
        self._table, self._amounts, self._dates = table, amounts, dates
        self._place, self._are_across = cache(table.place), bool(table.months)
        self._are_orders = table.kind is FileKind.OPEN_ORDERS
        unlabelling = {*amounts, *table.places(ITEM, DESCRIPTION, NOTES)}
        self._labelling = [at for at in range(len(table.headings)) if at not in unlabelling]
        self.notices: list[Notice] = []
        rows = list(self._filled_rows())
        last_dated = max((row.number for row in rows if row.due in dates), default=0)
        self._row_counts = Counter(row.names for row in rows)
        sites = {row.site for row in rows}
        self._only_site = sites.pop() if len(sites) == 1 else None
        self.rows = self._without_subtotals([self._sorted_out(row, last_dated) for row in rows])

    def _text(self, cells: list[Cell], meaning: str) -> str:
        place = self._place(meaning)
        return "" if place is None else cell_text(cell_at(cells, place))

    def _labels(self, cells: list[Cell]) -> list[Cell]:
        """Return what a row says besides its amounts, its item and its notes."""
        return [cell_at(cells, at) for at in self._labelling]

    def _are_grouped(self) -> bool:
        """Tell whether each item is named once, above the rest of its rows."""
        item = self._place(ITEM)
        names = [] if item is None else [cell for cell in self._table.cells(item) if cell != ""]
        return bool(names) and len(names) == len(set(names))

    def _is_labelled(self, cells: list[Cell]) -> bool:
        """Tell whether a row of months has a label, such as a site, as a total's row has not."""
        labels = [cell for cell in self._labels(cells) if cell != "" and not number(cell)]
        labels += filter(None, [self._text(cells, SITE)])
        return self._are_across and bool(labels) and not any(map(_is_total_label, labels))

    def _with_orders(self) -> Iterator[list[Cell]]:
        """Yield each row's cells, with an order's number and status on its further lines too."""
        table, item = self._table, self._place(ITEM)
        of_order = _places_of_order(table)
        above: list[Cell] = []
        for cells in table.grid.rows:
            if of_order and item is not None and cell_at(cells, item) != "":
                if cell_at(cells, of_order[0]) != "":
                    above = cells
                else:
                    places = range(max(len(cells), len(table.headings)))
                    cells = [cell_at(above if at in of_order else cells, at) for at in places]
            yield cells

    def _filled_rows(self) -> Iterator[Row]:
        """Yield the rows with their items' names, without notes and repeated headings."""
        table, place = self._table, None if self._are_across else self._place(DUE)
        naming = [*table.places(ITEM), *table.places(DESCRIPTION)]
        headings = [heading.text for heading in table.headings[: table.width]]
        is_by_month = place is not None and key_of(table.headings[place].text) == "month"
        are_grouped, unnamed = self._are_grouped(), []
        above: tuple[str, ...] = ()
        cells_above: list[Cell] = []
        for row_number, cells in zip(table.grid.numbers, self._with_orders(), strict=True):
            names = tuple(filter(None, (cell_text(cell_at(cells, at)) for at in naming)))
            due = "" if place is None else cell_at(cells, place)
            is_dated = due in self._dates
            if are_grouped and above and not names and (is_dated or self._is_labelled(cells)):
                pairs = zip(self._labels(cells), self._labels(cells_above), strict=True)
                if any(label not in ("", other) for label, other in pairs):  # Or it is a subtotal.
                    names = above
                    unnamed.append(row_number)
            above, cells_above = names, cells
            has_number = any(number(cell_at(cells, at)) for at in self._amounts)
            is_headed = self._are_across and len(cells) > 1 and names
            if (is_dated or has_number or is_headed) and cells != headings:
                site, reference = self._text(cells, SITE), self._text(cells, REFERENCE)
                is_whole_month = is_dated and not reference and (is_by_month or has_no_day(due))
                yield Row(row_number, cells, names, due, site, reference, is_whole_month)
        if unnamed:
            text = f"Rows that name no item, such as row {unnamed[0]}, go with the item above."
            self.notices.append(doubtful(text))

    def _without_subtotals(self, rows: list[Row]) -> list[Row]:
        """Leave out each row with no site that is the sum of its item's rows at several sites."""
        if all(row.site for row in rows):
            return rows
        at_sites: dict[object, list[Row]] = defaultdict(list)
        for row in rows:
            if row.site and not row.left_out:
                at_sites[row.names, row.due].append(row)

        def amount(row: Row) -> float:
            numbers = filter(None, (number(cell_at(row.cells, at)) for at in self._amounts))
            return sum(min(each.values.values()) for each in numbers)

        def is_subtotal(row: Row) -> bool:
            parts = [] if row.site or row.reference else at_sites.get((row.names, row.due), [])
            return len(parts) > 1 and isclose(amount(row), sum(map(amount, parts)))

        return [row._replace(left_out="a total") if is_subtotal(row) else row for row in rows]

    def _is_total(self, row: Row) -> bool:
        if row.site and (_is_total_label(row.site) or _ALL_SITES.fullmatch(row.site)):
            return row.site != self._only_site
        if row.due in self._dates:
            return total_of(row.names[0]) == "" if row.names else False
        labels = [cell for cell in self._labels(row.cells) if cell != "" and not number(cell)]
        if not row.names:
            numbers = self._table.grid.numbers
            is_bare_last = row.number == numbers[-1] != numbers[0] and not labels
            return is_bare_last or any(
                map(_is_total_label, [*labels, self._text(row.cells, NOTES)])
            )
        # An item's only row is no total, whatever its supplier is called.
        has_others = self._row_counts[row.names] > 1
        return any(map(_is_total_label, [row.names[0], row.due, *(labels if has_others else [])]))

    def _sorted_out(self, row: Row, last_dated: int) -> Row:
        """Return a row with the reason why it holds no line, if it holds none."""
        if self._is_total(row):
            return row._replace(names=None, left_out="a total")
        if 0 < last_dated < row.number and _is_label_and_number(row):
            self.notices.append(doubtful(f"Row {row.number} has no date, and was not counted."))
            return row._replace(names=None, left_out="below the table")
        if measure := self._text(row.cells, MEASURE):
            known = look_up(measure, self._table.kind)
            if not known or known.meaning != QUANTITY:
                return row._replace(left_out=f"a row of {measure}")
        return row

    def check_unlike(self, rows: list[Row]) -> None:
        """Refuse a column, such as Version, under which one item's rows may not be added."""
        table = self._table
        if self._are_orders and not self._are_across:
            return
        for place in table.places(PASSED_OVER, ""):
            is_version = _VERSION.search(table.headings[place].text)
            if not is_version and (table.holds_numbers(place) or table.holds_dates(place)):
                continue
            labels: dict[object, Cell] = {}
            for row in rows:
                if (label := cell_at(row.cells, place)) == "" or row.left_out:
                    continue
                first = labels.setdefault((row.names, row.site, row.due), label)
                if first != label and (self._are_across or not row.names or is_version):
                    raise ForwardbuyError(
                        f"One item has rows that differ in {table.named(place)}, such as "
                        f"{quoted(first)} and {quoted(label)}. If only some count, export those "
                        f"alone. {SETTLE_DOUBTS}"
                    )

    def check_repeats(self, rows: list[Row]) -> None:
        """Name the first row that repeats a whole month's figure."""
        first_rows: dict[object, int] = {}
        for row in [] if self._are_orders else rows:
            if row.left_out or not (self._are_across or row.is_whole_month):
                continue
            key = row.names, *self._labels(row.cells), self._text(row.cells, NOTES)
            if (first := first_rows.setdefault(key, row.number)) != row.number:
                if self._are_across:
                    raise ForwardbuyError(
                        f"Rows {first} and {row.number} differ only in their numbers. Keep one, or "
                        "to have them added, tell them apart in a column headed Site."
                    )
                text = f"Row {row.number} repeats row {first}, and both were counted."
                self.notices.append(doubtful(f"{text} Remove one if need be."))
                return


def _is_total_label(cell: Cell) -> bool:
    return total_of(cell) is not None


def _places_of_order(table: Table) -> list[int]:
    """Return the status and the columns that, like it, only an order's first line fills.

    A blank status may also just mean open. So one of those columns must be the order's number, or
    some order must be called open.
    """
    status, item = table.place(STATUS), table.place(ITEM)
    if status is None or item is None:
        return []
    lines = [row for row in table.grid.rows if cell_at(row, item) != ""]

    def filling(place: int) -> list[bool]:
        return [cell_at(row, place) != "" for row in lines]

    with_status = filling(status)
    if all(with_status) or not any(with_status):
        return []
    others = [at for at in range(table.width) if at not in (status, *table.places(NOTES))]
    places = [at for at in others if filling(at) == with_status]
    names_open = Stage.OPEN in map(stage_of, set(table.cells(status)))
    return [status, *places] if table.place(REFERENCE) in places or (places and names_open) else []


def _is_label_and_number(row: Row) -> bool:
    """Tell whether a row has only a word such as YTD, which is no mistyped date, and numbers."""
    label = cell_text(row.due)
    may_be_date = re.match(r"\d", label) or mentions_date(label) or PAST_DUE_LABEL.fullmatch(label)
    others = [cell for cell in row.cells if cell not in ("", row.due) and not number(cell)]
    return not (may_be_date or others or row.names)
