"""Tell a guessed list's items from its totals, its bins and the items that are out of use."""

import re
from collections import defaultdict
from dataclasses import replace
from math import isclose

from forwardbuy.buying.inputs.guessing.list_columns import column_notices, mark_against
from forwardbuy.buying.inputs.guessing.tables import Table
from forwardbuy.buying.inputs.item_list import Item, items_in, tell_repeats_apart, with_percentages
from forwardbuy.buying.inputs.meanings import (
    IGNORE,
    LISTS,
    PASSED_OVER,
)
from forwardbuy.buying.notices import Notice, file_notices
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import cell_at, cell_text, is_empty, plain_name, quoted, total_of
from forwardbuy.files.options import ReadOptions

_STORE = re.compile(r"(?i)location|warehouse|\b(batch|lot|bin|shelf|sloc)\b")


def _with_stores_added(table: Table, items: list[Item]) -> tuple[list[Item], list[str]]:
    """Add up an item's stock at one site, if its rows differ only in their bin or batch.

    Rows with their own demand or open orders stay apart.
    """
    places = [
        at for at in table.places(PASSED_OVER, IGNORE) if _STORE.search(table.headings[at].text)
    ]
    if not places:
        return items, []
    stores = {
        row: tuple("" if is_empty(cell := cell_at(cells, at)) else cell for at in places)
        for row, cells in zip(table.grid.numbers, table.grid.rows, strict=True)
    }
    alike: dict[str, list[Item]] = defaultdict(list)
    for item in items:
        terms = {name: value for name, value in item.options.items() if name != "on_hand"}
        alike[repr((item.name, item.site, item.error, item.details, terms))].append(item)
    kept, notices = [], []
    for first, *others in alike.values():
        are_distinct = len({stores[item.row] for item in (first, *others)}) > len(others)
        if not (others and are_distinct) or first.options.keys() & set(LISTS):
            kept += [first, *others]
            continue
        stocks = {item.row: item.options.get("on_hand", 0.0) for item in (first, *others)}
        for row in [row for row in stocks if not any(stores[row])]:
            if isclose(2 * stocks[row], sum(stocks.values())):
                del stocks[row]  # It has no bin, and is the subtotal of the others.
        kept.append(replace(first, options=first.options | {"on_hand": sum(stocks.values())}))
        rows = ", ".join(map(str, stocks))
        notices.append(f"The stock of {quoted(first.name)} is the sum of rows {rows}.")
    return sorted(kept, key=lambda item: item.row), notices


def read_items(table: Table, options: ReadOptions) -> tuple[list[Item], list[Notice]]:
    """Return the items of a `list_table` in its order, and notices on the list as a whole."""
    grid, on_formats = with_percentages(table.grid, table.content, dict(enumerate(table.headings)))
    notices, rows = column_notices(table) + on_formats, {}
    texts = [heading.text for heading in table.headings[: table.width]]
    for row, cells in zip(grid.numbers, grid.rows, strict=True):
        if list(map(cell_text, cells)) == texts:
            continue  # The headings come again after a page break.
        if against := mark_against(table, cells):
            notices.append(f"Row {row} was left out, since it has {against}.")
        else:
            rows[row] = cells
    if not rows:
        raise ForwardbuyError(f"Every row of the list was left out. {' '.join(notices[-1:])}")
    grid = replace(grid, rows=list(rows.values()), numbers=list(rows))
    items = items_in(grid, table.headings, options.decimal_mark)
    totalled = {"", *(plain_name(item.name) for item in items)}
    totals = [
        item
        for item in items[1:]
        if total_of(item.name) in totalled and "series" not in item.options
    ]
    notices += [f"Row {item.row} was left out as a total." for item in totals]
    items = [item for item in items if all(item is not total for total in totals)]
    items, on_stores = _with_stores_added(table, items)
    return items, [
        *(Notice(text.kind, f"{table.path.name}: {text}") for text in table.guess_notices()),
        *table.notices,
        *file_notices(notices + on_stores),
        *tell_repeats_apart(items, table.headings),
    ]
