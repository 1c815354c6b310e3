"""Find the series in a grid: where its dates, its headings and its values are."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

import numpy as np

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import (
    BARE_PRICE,
    BARE_VALUE,
    HELPER,
    ITEM,
    ITEM_NUMBER,
    NOT_PRICE,
    PRICE,
    Cell,
    Column,
    Grid,
    Table,
    cell_at,
    cell_text,
    check_shape,
    plain_name,
)
from forwardbuy.files.dates import (
    ORDERS,
    from_1904,
    month_number,
    only_order,
    refuse_half_converted,
    spelling,
)
from forwardbuy.files.guessing.dating import Block, dated_blocks
from forwardbuy.files.guessing.reshaping import flattened, stacked_tables, transposed
from forwardbuy.files.guessing.years import refuse_other_years, with_months_down
from forwardbuy.files.numbers import is_missing, number

_CODE = re.compile(r"(?!USD$|EUR$|DATE$|VALUE$)[A-Z][A-Z0-9_.-]{2,}")
_UNIT = re.compile(r"\(.*\)|\S{1,4}[/=]\S+|Monthly")
_WHOLE_YEAR = re.compile(r"\d{4} (?:marketing )?year", re.IGNORECASE)
# Where providers name a series outside its heading.
_STATED_CODE = re.compile(
    r"(?i:series id):?\s+(\w+)|eia\.gov/\S*[?&]s=([\w-]+)|eia\.gov/\S*hist/(\w+)[DWMAdwma]\.htm"
)
_LEAST_GAP = 0.05
"""Prices that differ by a smaller share may be those of one item."""
_TITLE_LINES = 3


def grid_columns(grid: Grid, date_column: str | None = None) -> list[Column]:
    """Return every series of a sheet or a text file."""
    if not grid.rows:
        return []
    check_shape(0, len(grid.rows) * max(map(len, grid.rows)))
    tables = stacked_tables(flattened(grid))
    return [column for table in tables for column in _table_columns(table, date_column)]


def _table_columns(grid: Grid, date_column: str | None) -> list[Column]:
    grid = transposed(grid) or with_months_down(grid) or grid
    grid, blocks = dated_blocks(grid, date_column)
    return [
        column
        for block in blocks
        for column in _block_columns(grid, block, date_column is not None)
    ]


def _first_data_row(grid: Grid, date: int, members: list[int]) -> int:
    """Skip titles, even those that hold a date."""
    is_dated = [bool(spelling(cell_at(row, date))) for row in grid.rows]
    for position, row in enumerate(grid.rows):
        is_followed = position + 1 == len(is_dated) or is_dated[position + 1]
        cells = [cell for at in members if (cell := cell_at(row, at)) != ""]
        if is_dated[position] and is_followed and (cells or not position or is_dated[position - 1]):
            return position
        # A row with a mistyped date is data to be refused, not a heading.
        text = cell_text(cell_at(row, date))
        looks_dated = re.search(r"\d\d", text) and any(map(number, cells))
        if looks_dated and (is_dated[position] or is_followed or _WHOLE_YEAR.fullmatch(text)):
            return position
    return is_dated.index(True)


def _block_columns(grid: Grid, block: Block, are_dates_named: bool) -> list[Column]:
    """Return the series of one table: each column of numbers, for each item in its rows."""
    date, members = block.date, block.members
    start = _first_data_row(grid, date, members)
    head, body = grid.rows[max(start - 60, 0) : start], grid.rows[start:]
    dates = [cell_at(row, date) for row in body]
    if grid.counts_from_1904:
        dates = list(map(from_1904, dates))
    filled = [position for position, cell in enumerate(dates) if spelling(cell)]
    # Text aligned by spaces has no columns above its heading, just prose.
    above = head[-1:] if "space" in grid.delimiter or grid.delimiter == " " else head
    merged = [grid.merged.get(n, []) for n in grid.numbers[start - len(above) : start]]
    headings = _stacked_headings(above, merged, members)
    cells = {at: [cell_at(row, at) for row in body] for at in members}
    values: list[int] = []
    texts, strays = [], []
    for at in members:
        given = [cell for p in filled if not is_missing(cell := cells[at][p])]
        sample = given[:: len(given) // 200 + 1]
        heading = headings[at][-1].lower() if headings[at] else ""
        if not are_dates_named:
            refuse_other_years(heading and headings[at][-1], cells[at], dates)
        is_numeric = 2 * sum(map(bool, map(number, sample))) >= len(sample)
        if given and (not is_numeric or _is_item_number(heading, sample)):
            texts.append(at)
        elif (
            given
            and not heading
            and 2 * len(given) < len(filled)
            and values
            and headings[values[0]]
        ):
            strays.append(next(p for p in filled if not is_missing(cells[at][p])))
        elif given and not (len(members) > 1 and _is_helper(heading, given, at < date)):
            values.append(at)
    observed = [at for at in values if any(re.match("OBS_VALUE", h, re.I) for h in headings[at])]
    if not values:  # So that the message can name the first cell that is not a number.
        values, texts = texts[-1:], texts[:-1]
    title = "; ".join(" ".join(map(cell_text, row)) for row in head if len(row) <= 2)
    stated = _STATED_CODE.search(title)
    codes = [next(filter(None, stated.groups()))] if stated and len(values) == 1 else []
    _refuse_overflow(grid, start, filled)
    titles = _distinct_headings(headings)
    names = {at: _column_names(headings[at], [] if codes else _title_lines(head)) for at in values}
    table = Table(
        # The names of months repeat the dates, and label nothing.
        {
            titles[at]: _labels(cells[at], filled, at < date)
            for at in texts
            if not all(month_number(cells[at][p]) for p in filled)
        },
        {titles[at]: cells[at] for at in observed or values},
        only_order(dates) if texts else None,
    )
    template = Column([], [], [], [], title, grid.sheet, grid.delimiter, grid.row_word, table=table)
    template.notices += [*grid.notices, *block.notices]
    if strays:
        place = f"{grid.row_word} {grid.numbers[start + min(strays)]}"
        template.notices.append(f"Numbers under no heading were left out, as in {place}.")
    if texts:  # One item's dates may all have been converted, and only another's show it.
        refuse_half_converted(replace(template, dates=dates, numbers=grid.numbers[start:]))
    columns, constants = [], _constants([cells[at] for at in texts], filled)
    for key, rows in _rows_of_each_series(dates, filled, table).items():
        days, numbers = [dates[p] for p in rows], [grid.numbers[start + p] for p in rows]
        for at in observed or values:
            columns.append(
                replace(
                    template,
                    names=[*([*codes, *key, *names[at]] or [f"column {at + 1}"]), *constants],
                    dates=days,
                    values=[cells[at][p] for p in rows],
                    numbers=numbers,
                    heading=titles[at],
                    positions=rows,
                )
            )
    return columns


def _labels(cells: list[Cell], filled: list[int], precedes_dates: bool) -> list[str]:
    """Return a text column. A label before the dates may be written once for a run of rows."""
    labels = [_text(cell) for cell in cells]
    if precedes_dates and labels[filled[0]] and 2 * sum(map(bool, labels)) <= len(filled):
        for position in range(1, len(labels)):
            labels[position] = labels[position] or labels[position - 1]
    return labels


def _is_helper(heading: str, cells: list[Cell], precedes_dates: bool) -> bool:
    """Tell a column of row numbers, or of parts of the date, from one of prices."""
    if HELPER.fullmatch(heading):
        return True
    counted = [[str(first + step) for step in range(min(len(cells), 50))] for first in (0, 1)]
    return precedes_dates and [cell_text(cell) for cell in cells[:50]] in counted


def _is_item_number(heading: str, cells: list[Cell]) -> bool:
    """Tell a column of part numbers. Under `Material` alone, they must look the part."""
    codes = set(map(cell_text, cells))
    are_codes = 2 * len(codes) <= len(cells) and all(re.fullmatch(r"\d{4,}", c) for c in codes)
    return bool(
        ITEM_NUMBER.fullmatch(f"{heading} no" if are_codes else "")
        or ITEM_NUMBER.fullmatch(heading)
    )


def _constants(columns: list[list[Cell]], filled: list[int]) -> list[str]:
    """Return what a text column says in every row, such as a code or a unit."""
    return [cell_text(c[filled[0]]) for c in columns if len({c[p] for p in filled}) == 1]


def _refuse_overflow(grid: Grid, start: int, filled: list[int]) -> None:
    """Notice a comma inside an unquoted number, which splits it into two cells."""
    width = len(grid.rows[start - 1]) if start else 0
    if grid.delimiter in (",", " ") and grid.row_word == "row" and width > 1:
        for position in filled:
            row = grid.rows[start + position]
            if any(map(number, row[width:])) and _may_be_split(row[: width + 1], grid.delimiter):
                raise ForwardbuyError(
                    f"Row {grid.numbers[start + position]} has more cells than the heading, so a "
                    "number may be split at a comma or a space. Put such numbers in quotes, or "
                    "give every column a heading."
                )


def _may_be_split(row: list[Cell], delimiter: str) -> bool:
    """Tell a row pushed to the right, to the first cell past the headings, from a stray cell."""
    has_text = not all(number(cell) or spelling(cell) or is_missing(cell) for cell in row)
    joins = any(a and b and number(f"{a}{delimiter}{b}") for a, b in pairwise(row))
    return joins or (row[-1] != "" and (has_text or delimiter == " "))


def _text(cell: Cell) -> str:
    return " ".join(cell_text(cell).split())


def _stacked_headings(
    head: list[list[Cell]], merged: list[list[range]], members: list[int]
) -> dict[int, list[str]]:
    """Return the texts above each column, top first. `merged` has each row's merged columns.

    A group's heading names every column that it is merged over. A text file has lost its
    merges, so there it runs on to the right, if the other rows do not tell the columns apart.
    """
    rows = [(row, spans) for row, spans in zip(head, merged, strict=True) if len(row) > 1]
    levels = _without_totals([{at: _text(cell_at(row, at)) for at in members} for row, _ in rows])
    spread = [dict(level) for level in levels]
    group_starts: set[int] = set()
    for depth, (row, spans) in enumerate(rows[: len(levels)]):
        for span in spans:
            for at in levels[depth].keys() & span:
                spread[depth][at] = _text(cell_at(row, span.start))
        headed = [at for at in members if any(level[at] for level in levels[depth + 1 :])]
        others = levels[:depth] + levels[depth + 1 :]
        if not spans and len({tuple(level[at] for level in others) for at in headed}) < len(headed):
            for at in headed:
                if not spread[depth][at] and at not in group_starts:
                    spread[depth][at] = spread[depth].get(at - 1, "")
        group_starts.update(at for at in members if levels[depth][at])
    return {at: [level[at] for level in spread if level[at]] for at in members}


def _without_totals(levels: list[dict[int, str]]) -> list[dict[int, str]]:
    """End the headings at a row that has a number under a heading of prices: a total."""
    for depth, (upper, lower) in enumerate(pairwise(levels), start=1):
        is_complete = all(upper.values()) and len(set(upper.values())) == len(upper)
        priced = [at for at, text in upper.items() if PRICE.search(text) or BARE_VALUE.match(text)]
        if is_complete and any(number(lower[at]) for at in priced):
            return levels[:depth]
    return levels


def _distinct_headings(headings: dict[int, list[str]]) -> dict[int, str]:
    """Give each column one heading of its own: the nearest, unless that is only its unit."""
    distinct: dict[int, str] = {}
    for at, texts in headings.items():
        telling = [text for text in texts[-2:] if PRICE.search(text) or NOT_PRICE.match(text)]
        name = (telling or texts or [f"column {at + 1}"])[-1]
        distinct[at] = name if name not in distinct.values() else f"{name} (column {at + 1})"
    return distinct


def _title_lines(head: list[list[Cell]]) -> list[str]:
    """Return the first lines above a table that stand alone in their rows."""
    lines = [_text(row[0]) for row in head if len(row) == 1]
    return [line for line in lines if line][:_TITLE_LINES]


def _column_names(headings: list[str], title: list[str]) -> list[str]:
    """Return a column's names, the most specific first, with the title if they say too little."""
    nearest_first = headings[::-1]
    names = sorted(nearest_first, key=_rank)
    telling = [name for name in names if not _UNIT.fullmatch(name)]
    if all(map(BARE_VALUE.fullmatch, telling)):
        return [*title, *names]
    return [*names, *title] if all(map(BARE_PRICE.fullmatch, telling)) else names


def _rank(name: str) -> int:
    """Put a code before a name, and a name before a bare unit."""
    if _CODE.fullmatch(name):
        return 0
    return 2 if _UNIT.fullmatch(name) else 1


def _rows_of_each_series(
    dates: list[Cell], filled: list[int], table: Table
) -> dict[tuple[str, ...], list[int]]:
    """Return each series' labels and rows. `filled` are the rows that have a date."""
    folded = {name: list(map(plain_name, cells)) for name, cells in table.labels.items()}
    keys = _keys(dates, filled, folded, table.amounts)
    rows_by_key: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for position in filled:
        rows_by_key[tuple(folded[name][position] for name in keys)].append(position)
    if len(rows_by_key) == 1:
        return {(): list(range(len(dates)))}
    # A row with a faulty date stays with its series, to be refused there.
    for position in sorted(set(range(len(dates))) - set(filled)):
        rows_by_key.get(tuple(folded[name][position] for name in keys), []).append(position)
    naming = keys + _synonyms(keys, filled, folded)
    return {
        tuple(filter(None, (table.labels[name][rows[0]] for name in naming))): sorted(rows)
        for rows in rows_by_key.values()
    }


def _synonyms(keys: list[str], filled: list[int], labels: dict[str, list[str]]) -> list[str]:
    """Return the columns that say the same as a key in other words, as a name beside a code."""

    def variety(*names: str) -> int:
        return len({tuple(labels[name][position] for name in names) for position in filled})

    sizes = {name: variety(name) for name in labels}
    return [
        name
        for name in labels
        if name not in keys
        and any(1 < sizes[name] == sizes[key] == variety(name, key) for key in keys)
    ]


def _keys(
    dates: list[Cell],
    filled: list[int],
    labels: dict[str, list[str]],
    amounts: dict[str, list[Cell]],
) -> list[str]:
    """Return the columns that are headed as items, tell one date's rows apart, or part prices."""

    def distinct(names: list[str]) -> int:
        return len(set(zip(dated, *([labels[n][p] for p in filled] for n in names), strict=True)))

    keys: list[str] = []
    dated = [dates[p] for p in filled]
    used = {name: [cells[p] for p in filled if cells[p]] for name, cells in labels.items()}
    for name, given in used.items():
        if len(given) >= 0.95 * len(filled) and len(set(given)) <= max(len(given) / 2, 1):
            is_item = ITEM.search(name.replace("_", " "))
            if is_item or distinct([*keys, name]) > 1.2 * distinct(keys):
                keys.append(name)
    others = [n for n, given in used.items() if n not in keys and 2 * len(given) > len(filled)]
    if others := [name for name in others if len(set(used[name])) > 1]:
        rows = _in_order(dates, filled)
        prices = [name for name in amounts if PRICE.search(name)]
        prices = prices or [name for name in amounts if not NOT_PRICE.match(name)]
        for name in sorted(others, key=lambda name: len(set(used[name]))):
            known = [tuple(labels[key][p] for key in keys) for p in range(len(dates))]
            if any(_separates(labels[name], known, amounts[price], rows) for price in prices[:5]):
                keys.append(name)
    return [name for name in labels if name in keys]


def _in_order(dates: list[Cell], filled: list[int]) -> list[int]:
    """Return the dated rows in order of time, under the order of day and month that fits most."""
    meanings = {p: spelt.meanings for p in filled if (spelt := spelling(dates[p]))}
    fits = Counter(order for meaning in meanings.values() for order in meaning)
    order = max(ORDERS, key=fits.__getitem__)
    days = {p: meaning[order] for p, meaning in meanings.items() if order in meaning}
    return sorted(days, key=days.__getitem__)


def _separates(
    labels: list[str], known: list[tuple[str, ...]], values: list[Cell], in_order: list[int]
) -> bool:
    """Tell whether a price is nearer the last one of its own label than a newer one of another.

    A trend, or a change of supplier for good, does not pass this test. Where no label returns,
    a new one must more than double or halve the price.
    """
    latest: dict[tuple[str, ...], tuple[str, float]] = {}
    last_prices: dict[tuple[str, ...], float] = {}
    returns, newcomers = [], []
    for position in in_order:
        if (parsed := number(values[position])) is None:
            continue
        price, label, series = next(iter(parsed.values.values())), labels[position], known[position]
        last_label, last_price = latest.get(series, (label, price))
        if label != last_label and (*series, label) in last_prices:
            returns.append(_gap(price, last_price) - _gap(price, last_prices[*series, label]))
        elif label != last_label:
            newcomers.append(_gap(price, last_price) - 0.5)
        latest[series], last_prices[*series, label] = (label, price), price
    gaps = returns if len(returns) > 1 else returns + newcomers
    return bool(gaps and fmean(gaps) - 2 * np.std(gaps) / len(gaps) ** 0.5 > _LEAST_GAP)


def _gap(one: float, other: float) -> float:
    return abs(one - other) / (max(abs(one), abs(other)) or 1)
