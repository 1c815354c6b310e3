"""Tell the rows that hold lines from totals and notes, and check that they may be added."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cache
from math import isclose
from typing import NamedTuple

from forwardbuy.buying.inputs.guessing.headings import look_up
from forwardbuy.buying.inputs.guessing.tables import Table
from forwardbuy.buying.inputs.meanings import (
    DESCRIPTION,
    DUE,
    ITEM,
    MEASURE,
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
from forwardbuy.files.cells import Cell, cell_at, cell_text, quoted
from forwardbuy.files.dates import mentions_date, spelling
from forwardbuy.files.numbers import number

PAST_DUE_LABEL = re.compile(r"(?i)past[ -]?due|overdue|backlog")
_TOTAL = re.compile(
    r"(?i)\W*((grand |sub[ -]?)?totals?( for .*| ?\(.*\))?|.* total|sum|summe|gesamt|average"
    r"|합계|合计)\W*"
)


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
        self.notices: list[Notice] = []
        rows = list(self._filled_rows())
        last_dated = max((row.number for row in rows if row.due in dates), default=0)
        sites = {row.site for row in rows}
        self._only_site = sites.pop() if len(sites) == 1 else None
        self.rows = self._without_subtotals([self._sorted_out(row, last_dated) for row in rows])

    def _text(self, cells: list[Cell], meaning: str) -> str:
        place = self._place(meaning)
        return "" if place is None else cell_text(cell_at(cells, place))

    def _are_grouped(self) -> bool:
        """Tell whether each item is named once, before the dates, above the rest of its rows."""
        item, due = self._place(ITEM), min(self._table.months, default=self._place(DUE))
        if item is None or due is None or item > due:
            return False
        names = [cell for cell in self._table.cells(item) if cell != ""]
        return len(names) == len(set(names))

    def _is_labelled(self, cells: list[Cell]) -> bool:
        """Tell whether a row of months has a label, such as a site, as a total's row has not."""
        if not self._are_across:
            return False
        labels = [cell_text(cell) for cell in cells[: min(self._amounts)] if cell != ""]
        return bool(labels) and not any(map(_TOTAL.fullmatch, labels))

    def _with_orders(self) -> Iterator[list[Cell]]:
        """Yield each row's cells, with an order's number and status on its further lines too."""
        end, item = (self._place(STATUS) or 0) + 1, self._place(ITEM)
        above: list[Cell] = []
        for cells in self._table.grid.rows:
            is_further = item is not None and 1 < end <= item and not any(cells[:end])
            above = [*above[:end], *cells[end:]] if is_further and len(above) >= end else cells
            yield above

    def _filled_rows(self) -> Iterator[Row]:
        """Yield the rows with their items' names, without notes and repeated headings."""
        table, place = self._table, None if self._are_across else self._place(DUE)
        naming = [*table.places(ITEM), *table.places(DESCRIPTION)]
        headings = [heading.text for heading in table.headings[: table.width]]
        is_by_month = place is not None and key_of(table.headings[place].text) == "month"
        are_grouped, unnamed = self._are_grouped(), []
        above: tuple[str, ...] = ()
        for row_number, cells in zip(table.grid.numbers, self._with_orders(), strict=True):
            names = tuple(filter(None, (cell_text(cell_at(cells, at)) for at in naming)))
            due = "" if place is None else cell_at(cells, place)
            is_dated = due in self._dates
            if are_grouped and above and not names and (is_dated or self._is_labelled(cells)):
                names = above
                unnamed.append(row_number)
            above = names
            has_number = any(number(cell_at(cells, at)) for at in self._amounts)
            is_headed = self._are_across and len(cells) > 1 and names
            if (is_dated or has_number or is_headed) and cells != headings:
                site, reference = self._text(cells, SITE), self._text(cells, REFERENCE)
                is_whole_month = is_dated and not reference and (is_by_month or _has_no_day(due))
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
        if row.site and (_TOTAL.fullmatch(row.site) or _ALL_SITES.fullmatch(row.site)):
            return row.site != self._only_site
        if row.due in self._dates:
            return bool(row.names and row.names[0].casefold() in ("total", "grand total"))
        texts = [cell_text(cell) for cell in row.cells if cell != "" and not number(cell)]
        numbers = self._table.grid.numbers
        is_bare_last = row.number == numbers[-1] != numbers[0] and not (texts or row.names)
        return is_bare_last or any(map(_TOTAL.fullmatch, texts[:2]))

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
        """Look for a column, such as Version, under which one item's rows may not be added."""
        table = self._table
        if self._are_orders and not self._are_across:
            return
        for place in table.places(PASSED_OVER, ""):
            if table.holds_numbers(place) or table.holds_dates(place):
                continue
            labels: dict[object, Cell] = {}
            for row in rows:
                if (label := cell_at(row.cells, place)) == "" or row.left_out:
                    continue
                if (first := labels.setdefault((row.names, row.site, row.due), label)) == label:
                    continue
                text = (
                    f"One item has rows that differ in {table.named(place)}, such as "
                    f"{quoted(first)} and {quoted(label)}."
                )
                if self._are_across or not row.names or _VERSION.search(table.headings[place].text):
                    raise ForwardbuyError(
                        f"{text} If only some count, export those alone. If they are different "
                        "items, give that column the meaning item with --column; to have them all "
                        "added, the meaning site."
                    )
                self.notices.append(doubtful(f"{text} They were added."))
                return

    def check_repeats(self, rows: list[Row]) -> None:
        """Name the first row that repeats a whole month's figure, or a numbered order's line."""
        first_rows: dict[object, int] = {}
        for row in rows:
            cells = row.cells
            if row.left_out:
                continue
            if not self._are_orders and (self._are_across or row.is_whole_month):
                cells = [cell for place, cell in enumerate(cells) if place not in self._amounts]
            elif not row.reference:
                continue
            if (first := first_rows.setdefault((row.names, *cells), row.number)) != row.number:
                if self._are_across and not self._are_orders:
                    raise ForwardbuyError(
                        f"Rows {first} and {row.number} differ only in their numbers. Keep one, or "
                        "to have them added, tell them apart in a column headed Site."
                    )
                text = f"Row {row.number} repeats row {first}, and both were counted."
                self.notices.append(doubtful(f"{text} Remove one if need be."))
                return


def _has_no_day(date: Cell) -> bool:
    spelt = spelling(date)
    return spelt is not None and all(day == 0 for _, _, day in spelt.meanings.values())


def _is_label_and_number(row: Row) -> bool:
    """Tell whether a row has only a word such as YTD, which is no mistyped date, and numbers."""
    label = cell_text(row.due)
    may_be_date = re.match(r"\d", label) or mentions_date(label) or PAST_DUE_LABEL.fullmatch(label)
    others = [cell for cell in row.cells if cell not in ("", row.due) and not number(cell)]
    return not (may_be_date or others or row.names)
