"""A list of items, with each row turned into options. A bad cell stops only its own item."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from forwardbuy.buying.inputs.lines import Line
from forwardbuy.buying.inputs.meanings import (
    DESCRIPTION,
    DETAILS,
    HEADINGS,
    ITEM,
    LEAD_DAYS,
    LIMITS,
    LISTS,
    MOST_ITEMS,
    NUMBERS,
    PER_CENT_OPTIONS,
    SITE,
    Heading,
    is_empty_name,
)
from forwardbuy.buying.inputs.units import DAYS, days_in
from forwardbuy.buying.notices import Notice, doubtful
from forwardbuy.buying.options import OPTIONS, Kind, OptionError
from forwardbuy.buying.terms import check_amount
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import (
    Cell,
    Grid,
    Percentage,
    cell_text,
    is_empty,
    plain_name,
    quoted,
    words_of,
)
from forwardbuy.files.dates import spelling
from forwardbuy.files.numbers import cell_amount, cell_amounts, guess_decimal_mark
from forwardbuy.files.workbooks import is_workbook, is_xlsx, with_formats

_ANSWERS = dict.fromkeys(["yes", "y", "true", "1", "x"], True) | dict.fromkeys(
    ["no", "n", "false", "0"], False
)
_EXAMPLE = {
    "Item": ["Crude oil", "Truck diesel", "Heating oil", "Jet fuel", "Propane"],
    "Series": ["MCOILWTICO", "MDFUELUSGULF", "MHOILNYH", "MJFUELUSGULF", "MPROPANEMBTX"],
    "Supplier": ["Basin Crude", "Gulf Fuels", "Harbor Energy", "Gulf Fuels", "Harbor Energy"],
    "Currency": ["USD"] * 5,
    "Unit": ["barrel", "gallon", "gallon", "gallon", "gallon"],
    "Demand": [1000, 42000, "8000; 12000; 20000; 26000; 28000; 24000; 16000", 90000, 15000],
    "On hand": [400, 15000, 2000, 95000, 6000],
    "Storage limit": [3000, 120000, 60000, 200000, None],
    "Minimum order": [None, 7500, None, None, 10000],
    "Order multiple": [100, 7500, None, None, None],
    "Safety stock": [None, 5000, None, None, None],
    "Lead time": [None, None, None, 1, None],
    "Quote": [None, 3.1, None, None, None],
    "Price change": [None, None, None, None, "2022-10=+8%"],
}
_UNREAD_FORMATS = (
    "The workbook's formats and formulas could not be read, so a cell shown as 2% is read as 0.02, "
    "and one with an error as empty. If it has such cells, save it again as .xlsx."
)


@dataclass
class Item:
    """One row: its options by name, or the `error` in it, and its `details`, such as supplier.

    `labels` holds, by column, the texts that may name a currency or a unit.
    """

    name: str
    row: int
    options: dict[str, Any] = field(default_factory=dict)
    error: str = ""
    details: dict[str, str] = field(default_factory=dict)
    labels: dict[str, list[str]] = field(default_factory=dict)
    site: str = ""
    demand_lines: list[Line] = field(default_factory=list)
    """A line for each cell of demand under a dated heading."""

    def located(self, error: ForwardbuyError) -> str:
        """Return an error's message after this row, and the columns that it is about."""
        message = " ".join(str(error).split())
        if not isinstance(error, OptionError) or not error.options:
            return f"Row {self.row}: {message}"
        names = [name for name in error.options if name in self.options] or [error.options[0]]
        noun = "column" if len(names) == 1 else "columns"
        return f"Row {self.row}, {noun} {', '.join(HEADINGS[name] for name in names)}: {message}"


def _cells_of_numbers(grid: Grid, headings: list[Heading]) -> list[Cell]:
    """Return the cells under the headings that take one number."""
    return [
        cell
        for row in grid.rows
        for heading, cell in zip(headings, row, strict=False)
        if heading.meaning in NUMBERS or heading.month
    ]


def _amount(cell: Cell, mark: str | None, may_be_negative: bool = False) -> float:
    value = cell_amount(cell, mark)
    if may_be_negative and value < 0:
        return -check_amount("The value", -value)
    return check_amount("The value", value)


def _value(heading: Heading, cell: Cell, mark: str | None) -> object:
    option, text = heading.meaning, cell_text(cell)
    kind = OPTIONS[option].kind if option in OPTIONS else Kind.TEXT
    if kind is Kind.AMOUNTS:
        amounts = [check_amount("The value", amount) for amount in cell_amounts(cell, mark)]
        return amounts[0] if option == "demand" and len(amounts) == 1 else amounts
    if option in PER_CENT_OPTIONS and isinstance(cell, Percentage):
        return check_amount(
            "The value", cell if option == "holding_rate" else round(100 * cell, 10)
        )
    if option in PER_CENT_OPTIONS and text.endswith("%"):
        return _amount(text[:-1].strip(), mark) / (100 if option == "holding_rate" else 1)
    if option == "premium" and (isinstance(cell, Percentage) or text.endswith("%")):
        raise ForwardbuyError("A premium is an amount. For 5% more, give a Price factor of 1.05.")
    if option in NUMBERS:
        amount = _amount(cell, mark, may_be_negative=option in ("on_hand", "premium"))
        if option == "holding_rate" and heading.is_per_cent:
            return amount / 100
        return int(amount) if kind is Kind.WHOLE_NUMBER and amount.is_integer() else amount
    if kind is Kind.MONTH:
        months = (
            {day[:2] for day in spelt.meanings.values()} if (spelt := spelling(cell)) else set()
        )
        if len(months) != 1 or min(months)[0] < 1800:
            raise ForwardbuyError(f"{quoted(cell)} is not clearly a month. Write it as 2027-01.")
        return "{}-{:02}".format(*months.pop())
    if kind is Kind.CHOICE:
        return text.lower().replace(" ", "-")
    if kind is Kind.SWITCH:
        if text.lower() not in _ANSWERS:
            raise ForwardbuyError(f"{quoted(cell)} is neither yes nor no.")
        return _ANSWERS[text.lower()]
    return re.split(r"(?<=%) ?[;,] ?(?=.)", text) if kind is Kind.REPEATED else text


def _details(filled: list[tuple[Heading, Cell]]) -> dict[str, str]:
    texts: dict[str, list[str]] = {}
    for heading, cell in filled:
        if heading.meaning in DETAILS and (text := cell_text(cell).strip()):
            if heading.meaning == "currency" and re.fullmatch("[A-Za-z]{3}", text):
                text = text.upper()
            texts.setdefault(heading.meaning, []).append(text)
    return {detail: "; ".join(parts) for detail, parts in texts.items()}


def _labels(filled: list[tuple[Heading, Cell]]) -> dict[str, list[str]]:
    labels = {}
    for heading, cell in filled:
        is_amount = heading.meaning in (*NUMBERS, *LISTS)
        if is_amount:
            labels[f"the heading {quoted(heading.text)}"] = [heading.text]
        if is_amount or heading.meaning in ("currency", "unit"):
            labels[f"the column {quoted(heading.text)}"] = [cell_text(cell)]
    return labels


def _unify_spellings(items: list[Item], detail: str) -> None:
    """Where texts differ only in case or spacing, write each as the first is written."""
    spellings: dict[str, str] = {}
    for item in items:
        if text := item.details.get(detail):
            item.details[detail] = spellings.setdefault(plain_name(text), text)


def _hidden_percentages(grid: Grid, headings: Mapping[int, Heading]) -> list[str]:
    """Warn of each column of an .xls workbook in which a per cent format would change a number."""
    notices = []
    for place, heading in headings.items():
        if heading.meaning == "risk" or (heading.meaning == "holding_rate" and heading.is_per_cent):
            cells = (row[place] for row in grid.rows if place < len(row))
            if small := [cell for cell in cells if isinstance(cell, float) and 0 < cell <= 1]:
                notices.append(
                    f"An .xls file hides its formats, so {small[0]:g} under {quoted(heading.text)} "
                    f"is read as {small[0]:g}%. If it is shown as {100 * small[0]:g}%, save the "
                    "list as .xlsx."
                )
    return notices


def _is_filled(heading: Heading, cell: Cell) -> bool:
    is_name = heading.meaning == ITEM or (heading.meaning, cell) == ("policy", "none")
    if is_name and words_of(cell):
        return True  # An item may be called Na, and none must not pass for the default policy.
    return not (is_empty_name(cell) if heading.meaning in (SITE, "supplier") else is_empty(cell))


def _item(row: int, cells: list[Cell], headings: list[Heading], mark: str | None) -> Item:
    filled = [
        (heading, cell)
        for heading, cell in zip(headings, cells, strict=False)
        if _is_filled(heading, cell)
    ]
    texts = {heading.meaning: cell_text(cell) for heading, cell in filled}
    item = Item(texts.get("item", ""), row, site=texts.get(SITE, ""))
    item.details, item.labels = _details(filled), _labels(filled)
    months: dict[Any, float] = {}
    column = "Item"
    try:
        if not item.name:
            raise ForwardbuyError("The item has no name. Give one, or remove the row.")
        for heading, cell in filled:
            column = heading.text or "without a heading"
            if not heading.meaning:
                raise ForwardbuyError(
                    f"{quoted(cell)} stands there. Remove it, or if a comma has split a cell, put "
                    "that cell in quotation marks."
                )
            if heading.month:
                months[heading.month] = months.get(heading.month, 0.0) + _amount(cell, mark)
                if isinstance(heading.month, str):
                    month, amount = pd.Period(heading.month).ordinal, _amount(cell, mark)
                    item.demand_lines.append(Line(row, (), month, amount, day=heading.day))
            elif heading.meaning == LEAD_DAYS:
                if (days := days_in(cell)) is None:
                    days = _amount(cell, mark)
                item.options["lead_time"] = int(days / DAYS["month"] + 0.5)
            elif heading.meaning in LIMITS and not heading.is_ours and _amount(cell, mark) == 0:
                continue  # Stock systems write 0 for a limit that is not set.
            elif heading.meaning in ("maximum_order", "shelf_life") and _amount(cell, mark) == 0:
                raise ForwardbuyError("It is 0. For no limit, leave the cell empty.")
            elif heading.meaning in HEADINGS and heading.meaning != "item":
                item.options[heading.meaning] = _value(heading, cell, mark)
        if months:
            column = "Demand"
            if "demand" in item.options:
                raise ForwardbuyError("Give one demand, or one for each month, but not both.")
            for heading in sorted(
                (heading for heading in headings if heading.month),
                key=lambda heading: heading.month or 0,
            ):
                if heading.month not in months and heading.month < max(months):
                    column = heading.text
                    raise ForwardbuyError(
                        "It is empty, and a later month is not. Write 0 for none."
                    )
            by_month = pd.Series(months, dtype=float).sort_index()
            item.options["demand"] = by_month.tolist() if 1 in months else by_month
    except ForwardbuyError as error:
        item.error = f"Row {row}, column {column}: {error}"
    return item


def tell_repeats_apart(items: list[Item], headings: list[Heading]) -> list[Notice]:
    """Add its site to the description of an item that has several rows, or else doubt them."""
    names = Counter(item.name for item in items)
    for item in items:
        if item.site and names[item.name] > 1:
            heading = next(heading.text for heading in headings if heading.meaning == SITE)
            site = f"{heading} {item.site}"
            texts = [item.details.get(DESCRIPTION), site]
            item.details[DESCRIPTION] = "; ".join(filter(None, texts))
    rows = Counter((item.name, item.site) for item in items if item.name)
    repeated = [name for (name, _), count in rows.items() if count > 1]
    return [
        doubtful(f"{quoted(name)} is in the list more than once; each row is taken alone.")
        for name in repeated[:1]
    ]


def with_percentages(
    grid: Grid, content: bytes, headings: Mapping[int, Heading]
) -> tuple[Grid, list[str]]:
    """Return a list with a workbook's formats in the columns at these places, and any notices."""
    if is_xlsx(content) and grid.rows:
        formatted = with_formats(grid, content, headings)
        return (formatted, []) if formatted else (grid, [_UNREAD_FORMATS])
    return grid, _hidden_percentages(grid, headings) if is_workbook(content) else []


def check_length(grid: Grid) -> None:
    """Refuse a list that is empty or too long."""
    if not 0 < (count := len(grid.rows)) <= MOST_ITEMS:
        raise ForwardbuyError(f"The list has {count:,} rows; give 1 to {MOST_ITEMS:,}.")


def items_in(grid: Grid, headings: list[Heading], decimal_mark: str | None) -> list[Item]:
    """Return an item for each row."""
    check_length(grid)
    mark = decimal_mark or guess_decimal_mark(_cells_of_numbers(grid, headings), grid.delimiter)
    rows = zip(grid.numbers, grid.rows, strict=True)
    items = [_item(row, cells, headings, mark) for row, cells in rows]
    for item in items:
        if column := grid.broken.get(item.row):
            item.error = (
                f"Row {item.row}, column {column}: It holds an error, or a "
                "formula with no saved result. Correct it, and save the workbook again."
            )
    _unify_spellings(items, "supplier")
    _unify_spellings(items, "currency")
    return items


def example_items() -> pd.DataFrame:
    """Return a list of items to start from, under its headings."""
    return pd.DataFrame(_EXAMPLE, dtype=object)
