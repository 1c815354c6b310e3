"""What the reader's stages hand one another: cells, sheets and headings, and their size limits."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache

from forwardbuy.errors import ForwardbuyError, printable

MOST_BYTES = 30_000_000
MOST_UNPACKED_BYTES = 200_000_000
MOST_ROWS = 500_000
MOST_CELLS = 10_000_000

_REMEDY = "Save just the rows and columns that you need in a new file."
SAVE_AS = "Save the table as CSV or xlsx."

Cell = str | float | datetime.date
"""A trimmed text (empty for a blank), a number, or a workbook's date."""


def _any_case(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


# What a column holds, by the words of its heading.
DATE = _any_case(r"(?<!up)date|datum|fecha|날짜|일자|日期|日付|дата")
PERIOD = _any_case(rf"{DATE.pattern}|month|period|day|week|time|monat|mois|월|시점|月|месяц")
PRICE = _any_case(r"price|unit ?cost|preis|prix|precio|단가|가격|[单単單][价価價]|[价価價]格|цена")
QUANTITY = _any_case(r"(?:\w+ )?(?:qty|quantity)|volume|tonnes|menge|수량|[数數]量")
NOT_PRICE = _any_case(rf"(?:{QUANTITY.pattern}|amount|(?:line )?total|demand|금액|金[额額])\b")
MEASURE = _any_case(r"\b(?:currency|units?|uom)\b")
ITEM = _any_case(
    r"\b(?:item|material|commodity|product|series|symbol|ticker|indicator|code|sku|grade|currency"
    r"|units?|name)\b|품목|품명"
)
ITEM_NUMBER = _any_case(
    r"(?:\w+ )?(?:sku|code)|item|(?:item|material|part|product|article)[ _]?(?:no\.?|number|id|#)"
)
IDENTIFIER = _any_case(r"(?:id|no\.?|nr\.?|num|number|#|번호)$|order|invoice|\bpo\b|sku|code")
HELPER = _any_case(r"year|month|day|week|quarter|no\.?|nr\.?|#|id|row|번호|연도|월")
EVENT = _any_case(rf"{PERIOD.pattern}|ordered|\bdue\b|deliver|shipped|received|invoiced|paid")
BARE_VALUE = _any_case(r"(?:obs_)?values?|wert|valeur|valor|값")
BARE_PRICE = _any_case(rf"(?:unit |average )?(?:{PRICE.pattern})s?|index")

_EMPTY = _any_case(r"|\.{1,3}|…|[-–—]{1,2}|n/?a|n\.a\.?|nan|null|none")
TOTAL = _any_case(r"(?:grand |sub[ -]?)?totals?|totale|totaal|sum|summe|gesamt|합계|소계|合计")
_TOTAL = re.compile(
    rf"\W*(?:(?:{TOTAL.pattern}|average)(?: for (?P<after>.+)| ?\(.*\))?|sub[ -]?totals?\b.*"
    r"|(?P<before>.+) total)\W*"
)


def check_bytes(size: int, unpacked: bool = False) -> None:
    """Refuse a file, or a workbook's unpacked content, that is too large."""
    limit, what = (MOST_UNPACKED_BYTES, "unpacked") if unpacked else (MOST_BYTES, "in size")
    if size > limit:
        raise ForwardbuyError(
            f"The file is over the limit of {limit // 10**6} MB {what}. {_REMEDY}"
        )


def check_shape(rows: int, cells: int) -> None:
    """Refuse too many rows or cells; blanks between filled cells count."""
    for count, limit, what in ((rows, MOST_ROWS, "rows"), (cells, MOST_CELLS, "cells")):
        if count > limit:
            raise ForwardbuyError(
                f"The file spans {count:,} {what}, over the limit of {limit:,}. {_REMEDY}"
            )


class Percentage(float):
    """A number that a workbook shows in per cent: Percentage(0.02) is shown as 2%."""


class UndatedError(ForwardbuyError):
    """A grid has no usable dates, for a reason that can be named."""


@dataclass
class Grid:
    """A sheet or a text file, with each row's number as its owner sees it."""

    rows: list[list[Cell]]
    numbers: list[int]
    sheet: str = ""
    delimiter: str = ""
    hidden: bool = False
    row_word: str = "row"
    merged: dict[int, list[range]] = field(default_factory=dict)
    """The runs of columns that are merged into one cell, by the number of their row."""
    counts_from_1904: bool = False
    margin: int = 0
    """How many of a sheet's columns lie, empty, to the left of the rows' first cell."""
    broken: dict[int, str] = field(default_factory=dict)
    """By the number of its row, the column letter of an error or a formula with no result."""
    notices: list[str] = field(default_factory=list)
    """What was inferred in rearranging it."""

    def from_headings(self, is_heading: Callable[[Cell], bool]) -> "Grid | None":
        """Return the filled rows from the first that has a known heading, if one has."""
        filled = [at for at, row in enumerate(self.rows) if any(cell != "" for cell in row)]
        top = next((at for at in filled if any(map(is_heading, self.rows[at]))), None)
        if top is None:
            return None
        kept = [at for at in filled if at >= top]
        return replace(
            self, rows=[self.rows[at] for at in kept], numbers=[self.numbers[at] for at in kept]
        )


@dataclass
class Table:
    """The text columns and the columns of numbers beside one column of dates, by heading.

    `date_order` is set if only one order fits the dates of all its series together.
    """

    labels: dict[str, list[str]] = field(default_factory=dict)
    amounts: dict[str, list[Cell]] = field(default_factory=dict)
    date_order: str | None = None


@dataclass
class Column:
    """One series as it stands in a file: parallel dates, values and row numbers, not yet parsed.

    `names` are the texts that head it, the best first; `context` is other text that describes it.
    In a grid, it is the entries at `positions` of the column `heading` of a `table`.
    """

    names: list[str]
    dates: list[Cell]
    values: list[Cell]
    numbers: list[int]
    context: str = ""
    sheet: str = ""
    delimiter: str = ""
    row_word: str = "row"
    decimal: str | None = None
    notices: list[str] = field(default_factory=list)
    table: Table = field(default_factory=Table, repr=False, compare=False)
    heading: str = ""
    positions: list[int] = field(default_factory=list)

    def rows(self, entries: list[int]) -> "Column":
        """Return the series with only these entries."""
        return replace(
            self,
            dates=[self.dates[at] for at in entries],
            values=[self.values[at] for at in entries],
            numbers=[self.numbers[at] for at in entries],
            positions=[self.positions[at] for at in entries] if self.positions else [],
        )

    @property
    def description(self) -> str:
        """Everything that the file says of the series."""
        return "; ".join(filter(None, [*self.names, self.context]))

    def place(self, position: int) -> str:
        """Name the row that holds an entry."""
        sheet = f" of sheet {quoted(self.sheet)}" if self.sheet else ""
        return f"{self.row_word} {self.numbers[position]}{sheet}"


def cell_at(row: list[Cell], position: int) -> Cell:
    """Return a row's cell; rows end at their last filled one."""
    return row[position] if position < len(row) else ""


def cell_text(cell: Cell) -> str:
    """Return a cell as its owner would type it."""
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def quoted(cell: Cell) -> str:
    """Return a cell for use in a message."""
    return f'"{printable(cell_text(cell))}"'


def listed(cells: Iterable[Cell], most: int = 8) -> str:
    """Return the first few distinct cells, for use in a message."""
    texts = [quoted(cell) for cell in dict.fromkeys(cells)]
    return ", ".join(texts[:most]) + (f" and {len(texts) - most:,} more" if texts[most:] else "")


@lru_cache(maxsize=MOST_ROWS)
def plain_name(cell: Cell) -> str:
    """Return a name, a heading or a value as it is compared: without letter case or spacing."""
    text = unicodedata.normalize("NFKC", cell_text(cell)).casefold()
    return " ".join(text.replace("aluminium", "aluminum").split())


@lru_cache(maxsize=MOST_ROWS)
def words_of(cell: Cell) -> tuple[str, ...]:
    """Return the words of a `plain_name`, without the punctuation between them."""
    return tuple(re.findall(r"[^\W_]+", plain_name(cell)))


@lru_cache(maxsize=MOST_ROWS)
def is_empty(cell: Cell) -> bool:
    """Tell whether a cell is blank, or has what people and databases write for a blank."""
    return isinstance(cell, str) and bool(_EMPTY.fullmatch(cell))


def total_of(cell: Cell) -> str | None:
    """Return the `plain_name` that a total's label bears, "" if it bears none, or else None.

    "Flour total" and "Total for Flour" bear the name flour.
    """
    label = _TOTAL.fullmatch(plain_name(cell))
    return None if label is None else label["after"] or label["before"] or ""
