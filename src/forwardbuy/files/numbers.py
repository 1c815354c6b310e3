"""Numbers as people write them: currency signs, thousands marks and decimal commas.

`number` says what one cell can mean, and `guess_decimal_mark` which of those meanings holds. The
rest read a series of prices, one cell of a list, or amounts that are typed in a row.
"""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import MOST_ROWS, Cell, Column, is_empty, quoted

# A spreadsheet's error, and the marks with which providers say why a price is absent.
_WITHHELD = re.compile(r"#n/?a|#nv|n\.d\.?|nd|:(?: ?[a-z@]{1,4})?|\((?:na|[dsxz])\)", re.IGNORECASE)
# Statistics offices mark a value as provisional, estimated, revised, after a break, and so on.
_FLAGGED = re.compile(r"(-?[0-9][0-9.,]*) ([bdefprsu]{1,3})")
# Korean Windows stores its won sign as a backslash.
_CURRENCY = (
    r"(?:[A-Z]{0,2}\$|[€£¥₩₹₽₺\\원円元]|kr\.?|zł|Kč|Rs\.?|Fr\.|(?i:USD|EUR|GBP|JPY|KRW|CNY|RMB|CHF"
    r"|CAD|AUD|NZD|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|HUF|ZAR|SGD|HKD|TWD|TRY|RUB|THB|IDR|MYR|AED))"
)
_NUMBER = re.compile(
    rf"(?P<sign>[+-]?) ?(?P<before>{_CURRENCY})? ?(?P<late_sign>[+-]?)"
    r"(?P<digits>[.,]?[0-9][0-9.,' ]*?)(?P<exponent>[eE][+-]?[0-9]{1,3})?"
    rf"(?P<trailing>-?) ?(?P<after>{_CURRENCY})?(?P<unit>(?: ?/ ?[A-Za-z]{{1,6}})?)"
)
_SIGN_CODES = {
    "$": "USD",
    "US$": "USD",
    "€": "EUR",
    "£": "GBP",
    "₩": "KRW",
    "\\": "KRW",
    "원": "KRW",
}
_POINT_CURRENCIES = {"USD", "GBP", "KRW", "JPY", "¥"}
_MARK_NAMES = {".": "point", ",": "comma"}
# The decimal mark that a spreadsheet writes along with each delimiter.
_USUAL_MARKS = {",": ".", ";": ","}

_ONE_NUMBER = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_MARKED_NUMBERS = re.compile(r"[1-9]\d?,\d{3}(, ?[1-9]\d?,\d{3})+")
_MARKED_PAIR = re.compile(r" ?[1-9]\d{0,2},\d{3}(\.\d+)?")
# The rise from one amount to the next that makes a list implausible: where the whole text reads
# well with thousands marks, and where only a part of it does.
_STEEP = 5
_STEEP_IN_PART = 50


class Number(NamedTuple):
    """A cell's value under each decimal mark that fits it, its currency and its flags."""

    values: dict[str, float]
    currency: str = ""
    flags: str = ""


@lru_cache(maxsize=MOST_ROWS)
def is_missing(cell: Cell) -> bool:
    """Tell whether a series has a gap at this cell: it is empty, or its value is withheld."""
    return is_empty(cell) or (isinstance(cell, str) and bool(_WITHHELD.fullmatch(cell)))


def number(cell: Cell) -> Number | None:
    """Return what a cell means as a number, or None if it is not one."""
    if isinstance(cell, float):
        return Number(dict.fromkeys(".,", cell)) if math.isfinite(cell) else None
    return _number(cell) if isinstance(cell, str) and 0 < len(cell) <= 64 else None


@lru_cache(maxsize=MOST_ROWS)
def _number(text: str) -> Number | None:
    if not text.isascii():
        if any(unicodedata.category(letter) == "No" for letter in text):
            return None  # A footnote's ¹ would otherwise become a digit.
        text = unicodedata.normalize("NFKC", text).translate(str.maketrans("−–’", "--'"))
    # 12,- is a round sum, not a negative one.
    text = re.sub(r"([.,])-+", r"\g<1>00", " ".join(text.removeprefix("'").split()))
    if bracketed := re.fullmatch(rf"({_CURRENCY}? ?)\((.*)\)", text):
        text = f"-{bracketed[1]}{bracketed[2].strip()}"
    if not (match := _NUMBER.fullmatch(text)):
        flagged = _FLAGGED.fullmatch(text)
        bare = _number(flagged[1]) if flagged else None
        return bare._replace(flags=flagged[2]) if flagged and bare else None
    signs = match["sign"] + match["late_sign"] + match["trailing"]
    values = {}
    for mark, other in (".,", ",."):
        whole, _, fraction = match["digits"].strip().partition(mark)
        grouped = rf"[1-9]\d{{0,2}}(?:([{other}' ])\d{{3}}(?:\1\d{{3}})*|(?:,\d\d)+,\d{{3}})"
        if re.fullmatch(rf"\d*|{grouped}", whole) and re.fullmatch(r"\d*", fraction):
            digits = re.sub(r"\D", "", whole)
            values[mark] = float(f"{signs[:1]}0{digits}.{fraction}{match['exponent'] or ''}")
    if len(signs) > 1 or not values or not all(map(math.isfinite, values.values())):
        return None
    currency = match["before"] or match["after"] or ""
    return Number(
        values, _SIGN_CODES.get(currency, currency.upper()) + match["unit"].replace(" ", "")
    )


def guess_decimal_mark(
    cells: Sequence[Cell], delimiter: str, is_series: bool = False
) -> str | None:
    """Return the decimal mark of some cells, or None if nothing settles what 1,234 means.

    A mark that alone fits every number settles it, and failing that the file's delimiter. The
    values of one series also have their sizes and their currency as evidence.
    """
    numbers = [parsed for parsed in map(number, cells) if parsed]
    fitting = [mark for mark in ".," if all(mark in parsed.values for parsed in numbers)]
    if len(fitting) == 1:
        return fitting[0]
    usual = _USUAL_MARKS.get(delimiter)
    example = _first_ambiguous(cells)
    if not is_series or not fitting or example is None:
        return usual
    spreads = {mark: _orders_of_magnitude(numbers, mark) for mark in fitting}
    if abs(spreads["."] - spreads[","]) > 2:  # 987 lies beside 1023, not beside 1.023.
        return min(spreads, key=spreads.__getitem__)
    if usual == "." or any(parsed.currency in _POINT_CURRENCIES for parsed in numbers):
        return "."
    # Prices often have three decimals, so nothing weaker makes a thousands mark of the one written.
    written = "." if "." in str(cells[example]) else ","
    return written if written == (usual or ".") else None


def _first_ambiguous(cells: Sequence[Cell]) -> int | None:
    """Return the position of the first number whose value depends on the decimal mark."""
    for position, parsed in enumerate(map(number, cells)):
        if parsed and len(set(parsed.values.values())) > 1:
            return position
    return None


def _orders_of_magnitude(numbers: list[Number], mark: str) -> float:
    """Return how many powers of ten lie between the smallest number and the largest."""
    sizes = [abs(parsed.values[mark]) for parsed in numbers if parsed.values[mark]]
    return math.log10(max(sizes)) - math.log10(min(sizes))


def resolve_numbers(column: Column, decimal: str | None) -> tuple[list[float], list[str]]:
    """Return every value of a column that has no gaps, and notices of what was inferred."""
    numbers = []
    for position, cell in enumerate(column.values):
        if (cell_number := number(cell)) is None:
            raise ForwardbuyError(
                f"{quoted(cell)} in {column.place(position)} is not a number. Correct that cell, "
                "or leave it empty."
            )
        numbers.append(cell_number)
    _check_one_currency(column, numbers)
    values, notices = _values(column, numbers, column.decimal or decimal)
    if flagged := [position for position, parsed in enumerate(numbers) if parsed.flags]:
        example = f"{quoted(column.values[flagged[0]])} in {column.place(flagged[0])}"
        if any(parsed.currency for parsed in numbers):  # Beside £1.02, 95 p is in pence.
            raise ForwardbuyError(f"{example} may be in another unit. Write all prices in one way.")
        notices.append(
            f"Letters after {len(flagged):,} of the values, as in {example}, were taken as flags "
            "(provisional, estimated and the like). The values are used as they stand."
        )
    return values, notices


def _check_one_currency(column: Column, numbers: list[Number]) -> None:
    currencies = {parsed.currency: position for position, parsed in enumerate(numbers)}
    currencies.pop("", None)
    if len(currencies) > 1:
        places = [f"{name} in {column.place(at)}" for name, at in list(currencies.items())[:2]]
        raise ForwardbuyError(
            f"The currencies or units differ: {' and '.join(places)}. Convert to one."
        )


def _fitting_marks(column: Column, numbers: list[Number], decimal: str | None) -> list[str]:
    """Return the decimal marks that fit all of a column: at least one, and `decimal` if given."""
    fitting, faults = [], []
    for mark in decimal or ".,":
        misfit = next((at for at, parsed in enumerate(numbers) if mark not in parsed.values), None)
        if misfit is None:
            fitting.append(mark)
        else:
            faults.append(
                f"{quoted(column.values[misfit])} in {column.place(misfit)} does not fit a decimal "
                f"{_MARK_NAMES[mark]}"
            )
    if not fitting:
        raise ForwardbuyError(
            f"{', and '.join(faults)}. Write all numbers in one way"
            + (", or correct --decimal." if decimal else ".")
        )
    return fitting


def _values(
    column: Column, numbers: list[Number], decimal: str | None
) -> tuple[list[float], list[str]]:
    """Return a column's values under one decimal mark, and a notice if that was guessed."""
    marks = _fitting_marks(column, numbers, decimal)
    values = {mark: [parsed.values[mark] for parsed in numbers] for mark in marks}
    if len(marks) == 1 or (example := _first_ambiguous(column.values)) is None:
        return values[marks[0]], []
    cell = column.values[example]
    mark = guess_decimal_mark(column.values, column.delimiter, is_series=True)
    if mark is None:
        raise ForwardbuyError(
            f"{quoted(cell)} in {column.place(example)} is ambiguous. Use --decimal point for "
            f"{values['.'][example]:.15g}, or --decimal comma for {values[','][example]:.15g}."
        )
    if mark == "." and "." in str(cell) and column.delimiter in (",", "spaces"):
        return values[mark], []  # Such a file has no other convention.
    return values[mark], [
        f"{quoted(cell)} was read as {values[mark][example]:.15g}, with a decimal "
        f"{_MARK_NAMES[mark]}. --decimal overrides this."
    ]


def cell_amount(cell: Cell, mark: str | None) -> float:
    """Return one cell's number. The decimal `mark` matters only where both would fit."""
    if (parsed := number(cell)) is None:
        raise ForwardbuyError(f"{quoted(cell)} is not a number. Correct it, or leave it empty.")
    values = set(parsed.values.values())
    if len(values) == 1:
        return values.pop()
    if mark is None:
        raise ForwardbuyError(f"{quoted(cell)} is ambiguous. Use --decimal point or comma.")
    return parsed.values[mark]


def cell_amounts(cell: Cell, mark: str | None) -> list[float]:
    """Return a cell's numbers, which semicolons separate, or commas that are part of no number."""
    if not isinstance(cell, str):
        return [cell_amount(cell, mark)]
    if len(parts := re.split(r" ?; ?|, ", cell)) > 1 or "," not in cell:
        return [cell_amount(part, mark) for part in parts]
    parsed = number(cell)
    if parsed and mark != ".":
        return [cell_amount(cell, mark)]
    may_mark_thousands = parsed is not None and "." in parsed.values
    try:
        listed = parse_amounts(cell, "The list")
    except ForwardbuyError:
        if may_mark_thousands:
            return [cell_amount(cell, mark)]
        raise
    if listed and may_mark_thousands and len(listed) == 2:
        raise ForwardbuyError(
            f"{quoted(cell)} could be two months or one number. Write {cell.replace(',', '; ')} or "
            f"{cell.replace(',', '')}."
        )
    return listed or [cell_amount(cell, mark)]


def as_numbers(texts: Iterable[str]) -> list[float] | None:
    """Return the texts as numbers, or None if there are none or one is something else."""
    try:
        return [float(text) for text in texts] or None
    except ValueError:
        return None


def parse_amounts(text: str, name: str) -> list[float] | None:
    """Return the numbers of a text such as 80,120,95, or None if it is no such text.

    Raises:
        ForwardbuyError: If a comma is more likely a thousands mark, as in 1,200.
    """
    text = text.strip()
    parts = text.split(",")
    if (numbers := as_numbers(parts)) is None:
        return None
    is_one = _ONE_NUMBER.fullmatch(text)
    steep = _STEEP if is_one or _MARKED_NUMBERS.fullmatch(text) else _STEEP_IN_PART
    if not re.search(r",0\d\d", text) and not any(
        _MARKED_PAIR.fullmatch(f"{head},{tail}") and float(tail) > steep * float(head)
        for head, tail in pairwise(parts)
    ):
        return numbers
    plain = text.replace(",", "") if is_one else "1200,1300"
    raise ForwardbuyError(
        f"{name} {text} seems to have a thousands mark, but commas separate months. Write each "
        f"number without commas, as in {plain}. If you do mean "
        f"{' then '.join(f'{number:g}' for number in numbers)}, write "
        f"{','.join(map(str, numbers))}."
    )
