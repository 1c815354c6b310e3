"""Turn each row of a list into options. A bad cell stops its own item, and no other."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from forwardbuy.buying.reading.amounts import parse_amounts
from forwardbuy.buying.reading.headings import (
    LISTS,
    MONTHS,
    NUMBERS,
    Heading,
    headings_of,
    words_for,
)
from forwardbuy.buying.reading.sheet import broken_cells, item_grid
from forwardbuy.buying.terms.term import check_amount
from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.files.cells import Cell, Grid, cell_text, quoted
from forwardbuy.prices.files.numbers import number
from forwardbuy.prices.files.options import ReadOptions
from forwardbuy.prices.files.reader import file_content, naming
from forwardbuy.prices.files.spellings import spelling

_BLANKS = ("", "-", "–", "—")
_TOTAL = re.compile(r"(?i)((grand )?totals?|sub[ -]?totals?\b.*|sum|summe|gesamt|totaal|totale):?")
_ANSWERS = dict.fromkeys(["yes", "y", "true", "1", "x"], True) | dict.fromkeys(
    ["no", "n", "false", "0"], False
)


@dataclass
class Item:
    """One row: its options by name, or the `error` in it."""

    name: str
    row: int
    options: dict[str, Any] = field(default_factory=dict)
    error: str = ""

    def blame(self, message: str) -> str:
        """Put this row, and the columns that a message speaks of, before it."""
        named = [
            words_for(key)
            for key in self.options
            if re.search(rf"\b{words_for(key).removesuffix('s')}s?\b", message, re.I)
        ]
        named = [words for words in named if words not in ("From", "To", "Month", "Price")] or named
        columns = ", ".join(named or ["Demand" if "demand" in message.lower() else "Series"])
        return f"Row {self.row}, column{'s' * (len(named) > 1)} {columns}: {message}"


def _decimal_mark(grid: Grid, headings: list[Heading], chosen: str | None) -> str | None:
    """Settle 1,200 by the list's other numbers, or else by its delimiter."""
    places = [place for place, own in enumerate(headings) if own.option in NUMBERS or own.month]
    numbers = (number(row[place]) for row in grid.rows[1:] for place in places if place < len(row))
    votes = Counter(
        next(iter(found.values)) for found in numbers if found and len(found.values) == 1
    )
    if chosen or len(votes) == 1:
        return chosen or next(iter(votes))
    return {",": ".", ";": ","}.get(grid.delimiter)


def _amount(cell: Cell, mark: str | None) -> float:
    if (found := number(cell)) is None:
        raise ForwardbuyError(f"{quoted(cell)} is not a number. Correct it, or leave it empty.")
    values = set(found.values.values())
    if len(values) > 1 and not mark:
        raise ForwardbuyError(f"{quoted(cell)} is ambiguous. Use --decimal point or comma.")
    return check_amount(
        "The value", found.values[mark] if len(values) > 1 and mark else values.pop()
    )


def _amounts(cell: Cell, mark: str | None) -> list[float]:
    """Read one number, or a list whose parts a semicolon, or a comma that is no mark, separates."""
    if not isinstance(cell, str):
        return [_amount(cell, mark)]
    if len(parts := re.split(r" ?; ?|, ", cell)) > 1 or "," not in cell:
        return [_amount(part, mark) for part in parts]
    found = number(cell)
    if found and mark != ".":
        return [_amount(cell, mark)]
    is_number = found and "." in found.values
    try:
        listed = parse_amounts(cell, "The list")
    except ForwardbuyError:
        if not is_number:
            raise
        listed = None  # Its commas are thousands marks.
    if listed and is_number and len(listed) == 2:
        raise ForwardbuyError(
            f"{quoted(cell)} could be two months or one number. Write {cell.replace(',', '; ')} or "
            f"{cell.replace(',', '')}."
        )
    return [check_amount("The value", amount) for amount in listed or [_amount(cell, mark)]]


def _value(heading: Heading, cell: Cell, mark: str | None) -> object:
    option, text = heading.option, cell_text(cell)
    if option in LISTS:
        amounts = _amounts(cell, mark)
        return amounts[0] if option == "demand" and len(amounts) == 1 else amounts
    if option in ("holding_rate", "risk") and text.endswith("%"):
        return _amount(text[:-1].strip(), mark) / (100 if option == "holding_rate" else 1)
    if option in NUMBERS:
        amount = _amount(cell, mark)
        if option == "holding_rate" and "%" in heading.text and amount >= 1:
            return amount / 100
        return (
            int(amount)
            if option in ("bridge_gaps", "order_day") and amount.is_integer()
            else amount
        )
    if option in MONTHS:
        months = (
            {day[:2] for day in spelt.meanings.values()} if (spelt := spelling(cell)) else set()
        )
        if len(months) != 1 or min(months)[0] < 1800:
            raise ForwardbuyError(f"{quoted(cell)} is not clearly a month. Write it as 2027-01.")
        return "{}-{:02}".format(*months.pop())
    if option == "pricing":
        return text.lower().replace(" ", "-")
    if option == "accept_prices":
        if text.lower() not in _ANSWERS:
            raise ForwardbuyError(f"{quoted(cell)} is neither yes nor no.")
        return _ANSWERS[text.lower()]
    return re.split(r" ?[;,] ?(?=\d{4}-)", text) if option == "price_changes" else text


def _item(row: int, cells: list[Cell], headings: list[Heading], mark: str | None) -> Item:
    padded = [*headings, *[Heading("", "")] * len(cells)]
    filled = [(own, cell) for own, cell in zip(padded, cells, strict=False) if cell not in _BLANKS]
    item = Item(next((cell_text(cell) for own, cell in filled if own.option == "item"), ""), row)
    months: dict[Any, object] = {}
    column = "Item"
    try:
        if not item.name:
            raise ForwardbuyError("The item has no name. Give one, or remove the row.")
        for own, cell in filled:
            column = own.text or "without a heading"
            if not own.option:
                raise ForwardbuyError(
                    f"{quoted(cell)} stands there. Remove it, or if a comma has split a cell, put "
                    "that cell in quotation marks."
                )
            if own.month:
                months[own.month] = _amount(cell, mark)
            elif own.option not in ("item", "note"):
                item.options[own.option] = _value(own, cell, mark)
        if months:
            column = "Demand"
            if "demand" in item.options:
                raise ForwardbuyError("Give one demand, or one for each month, but not both.")
            for own in sorted(
                (own for own in headings if own.month), key=lambda own: own.month or 0
            ):
                if own.month not in months and own.month < max(months):
                    column = own.text
                    raise ForwardbuyError(
                        "It is empty, and a later month is not. Write 0 for none."
                    )
            by_month = pd.Series(months, dtype=float).sort_index()
            item.options["demand"] = by_month.tolist() if 1 in months else by_month
    except ForwardbuyError as error:
        item.error = f"Row {row}, column {column}: {error}"
    return item


def read_items(path: str | Path, options: ReadOptions) -> tuple[list[Item], list[str]]:
    """Return a file's items in its order, and notices on the list as a whole."""
    with naming(path):
        grid = item_grid(content := file_content(path), options.encoding)
        headings = headings_of(grid.rows[0], grid.numbers[0], options.date_order)
    mark, broken = (
        _decimal_mark(grid, headings, options.decimal_mark),
        broken_cells(content, grid.sheet),
    )
    items = [
        _item(row, cells, headings, mark)
        for row, cells in zip(grid.numbers[1:], grid.rows[1:], strict=True)
    ]
    for item in items:
        if cell := broken.get(item.row):
            item.error = (
                f"Row {item.row}, column {cell.rstrip('0123456789')}: It holds an error, or a "
                "formula with no saved result. Correct it, and save the workbook again."
            )
    totals = [
        own for own in items[1:] if _TOTAL.fullmatch(own.name) and "series" not in own.options
    ]
    notices = [f"Row {own.row} was left out as a total." for own in totals]
    items = [own for own in items if all(own is not total for total in totals)]
    if any("series" in own.options for own in items):
        notices += [
            f"Row {own.row} names no series, though others do; it takes the default one."
            for own in items
            if "series" not in own.options and not own.error
        ]
    if repeated := [
        name for name, count in Counter(own.name for own in items).items() if name and count > 1
    ]:
        notices.append(
            f"{quoted(repeated[0])} is in the list more than once; each row is taken alone."
        )
    return items, notices
