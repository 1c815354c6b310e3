"""What a column of a list or of a file of quantities can mean."""

import re
from enum import Enum
from typing import NamedTuple

from forwardbuy.buying.options import OPTIONS, Kind, names_of
from forwardbuy.files.cells import Cell, cell_text, is_empty, plain_name
from forwardbuy.files.mapping import Meanings


class FileKind(Enum):
    """What a file holds. The value is the name of the option or the key that gives it."""

    LIST = "items"
    STOCK = "stock"
    DEMAND = "demand"
    OPEN_ORDERS = "open_orders"
    EARMARKS = "earmarked"


NUMBERS = names_of(Kind.NUMBER, Kind.WHOLE_NUMBER)
LISTS = names_of(Kind.AMOUNTS)
HEADINGS = {"item": "Item", "series": "Series"} | {
    name: option.heading for name, option in OPTIONS.items()
}
# The meanings of columns. In a list, each key of HEADINGS is one too.
ITEM, DESCRIPTION, UNIT, SITE, REFERENCE = "item", "description", "unit", "site", "reference"
DUE, QUANTITY, OPEN, PAST_DUE = "due", "quantity", "open", "past_due"
RECEIVED, PERCENT_RECEIVED = "received", "percent_received"
STATUS, FLAG = "status", "flag"  # A line whose flag is set, such as Deleted, does not count.
MEASURE = "measure"  # Whether a row holds the quantities, or such as prices.
OF_ITEM = "of_item"  # The quantities of the item that the heading names.
LEAD_DAYS = "lead_days"
NOTES = "notes"
DETAILS = ("supplier", UNIT, "currency", DESCRIPTION, NOTES)
IGNORE, PASSED_OVER, IN_DOUBT = "ignore", "passed_over", "in_doubt"
# These are known so as never to be taken for a due date or a quantity.
PLACED, MONEY = "placed", "money"

_OF_LINES = Meanings(
    (DUE, QUANTITY), (ITEM, RECEIVED, SITE, UNIT), ("date_format", "factor", "undated", "overdue")
)
MAPPED_MEANINGS = {
    FileKind.LIST: Meanings((ITEM,), (*list(HEADINGS)[1:], LEAD_DAYS, *DETAILS, SITE)),
    FileKind.STOCK: Meanings((QUANTITY,), (ITEM, SITE, UNIT), ("factor", "each")),
    FileKind.DEMAND: _OF_LINES,
    FileKind.OPEN_ORDERS: _OF_LINES,
}
BRACKETS = re.compile(r"[(\[](.*?)[)\]]")


def key_of(cell: Cell) -> str:
    """Return a whole heading without its letter case, spacing and punctuation."""
    text = plain_name(cell).replace("%", "percent").replace("#", "no")
    return re.sub(r"[^\w$€£¥]|_", "", text)


def without_brackets(cell: Cell) -> str:
    """Return a heading or a name without what it has in brackets, such as a unit."""
    return BRACKETS.sub(" ", cell_text(cell)).strip()


def is_empty_name(cell: Cell) -> bool:
    """Tell whether a cell for a site or a supplier is empty. NA may be North America."""
    return is_empty(cell) and cell != "NA"


def site_key(site: str) -> str:
    """Return a site's name as `key_of` does, and without the zeros that pad a code."""
    return key_of(site).lstrip("0") or key_of(site)


TOLD, UNKNOWN = -1, 10**6  # The ranks of a heading in --column, and of one that is in no table.


class Heading(NamedTuple):
    """A column's text and meaning. One of several months across has its `month`.

    That is YYYY-MM, or in a list perhaps a number. Its meaning is QUANTITY, or in a list demand.
    Its `day` is 0 if it stands for the whole month.
    """

    text: str
    meaning: str
    month: str | int | None = None
    rank: int = UNKNOWN
    day: int = 0

    @property
    def is_per_cent(self) -> bool:
        """Whether the heading says that its numbers are per cent."""
        return bool(re.search(r"(?i)%|\b(per ?cent|pct)\b", self.text))

    @property
    def is_ours(self) -> bool:
        """Whether it is a list's own heading for its meaning, and not another system's."""
        words = without_brackets(self.text).replace("%", "")
        return key_of(words) == key_of(HEADINGS.get(self.meaning, ""))

    @property
    def is_told(self) -> bool:
        """Whether the meaning comes from --column."""
        return self.rank == TOLD


MOST_ITEMS = 10_000
PER_CENT_OPTIONS = ("holding_rate", "risk")
LIMITS = ("maximum_order", "shelf_life", "storage_limit")
