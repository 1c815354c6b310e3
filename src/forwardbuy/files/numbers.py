"""Prices as people write them: currency signs, thousands marks and decimal commas."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import MOST_ROWS, Cell, Column, quoted

_MISSING = re.compile(
    r"|\.{1,3}|…|[-–—]{1,2}|#?n/?a|n\.[ad]\.?|nan|null|none|nd|#nv"
    r"|:(?: ?[a-z@]{1,4})?|\((?:na|[dsxz])\)"  # Eurostat and the USDA say why a value is absent.
)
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


class Number(NamedTuple):
    """A cell's value under each decimal mark that fits it, its currency and its flags."""

    values: dict[str, float]
    currency: str = ""
    flags: str = ""


def is_missing(cell: Cell) -> bool:
    """Tell whether a cell is blank, or one of the usual marks for a gap."""
    return isinstance(cell, str) and len(cell) < 7 and bool(_MISSING.fullmatch(cell.lower()))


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
    values, notices = _values(column, numbers, decimal)
    if flagged := [position for position, parsed in enumerate(numbers) if parsed.flags]:
        example = f"{quoted(column.values[flagged[0]])} in {column.place(flagged[0])}"
        if any(parsed.currency for parsed in numbers):  # Beside £1.02, 95 p is in pence.
            raise ForwardbuyError(f"{example} may be in another unit. Write all prices in one way.")
        notices.append(
            f"Letters after {len(flagged):,} of the values, as in {example}, were taken as flags "
            "(provisional, estimated and the like). The values are used as they stand."
        )
    return values, notices


def _values(
    column: Column, numbers: list[Number], decimal: str | None
) -> tuple[list[float], list[str]]:
    """Settle a column's currency and decimal mark."""
    currencies = {parsed.currency: position for position, parsed in enumerate(numbers)}
    currencies.pop("", None)
    if len(currencies) > 1:
        places = [f"{name} in {column.place(at)}" for name, at in list(currencies.items())[:2]]
        raise ForwardbuyError(
            f"The currencies or units differ: {' and '.join(places)}. Convert to one."
        )
    decimal = column.decimal or decimal
    unfit = {m: next((p for p, n in enumerate(numbers) if m not in n.values), None) for m in ".,"}
    possible = [mark for mark in decimal or ".," if unfit[mark] is None]
    if not possible:
        faults = [
            f"{quoted(column.values[at])} in {column.place(at)} does not fit a decimal "
            f"{_MARK_NAMES[mark]}"
            for mark in decimal or ".,"
            if (at := unfit[mark]) is not None
        ]
        raise ForwardbuyError(
            f"{', and '.join(faults)}. Write all numbers in one way"
            + (", or correct --decimal." if decimal else ".")
        )
    options = {mark: [parsed.values[mark] for parsed in numbers] for mark in possible}
    if len(options) == 1 or options["."] == options[","]:
        return options[possible[0]], []
    example = next(
        p for p, parsed in enumerate(numbers) if parsed.values["."] != parsed.values[","]
    )
    mark = _evident_mark(options, column, example, set(currencies))
    if mark == "." and "." in str(column.values[example]) and column.delimiter in (",", "spaces"):
        return options[mark], []  # Such a file has no other convention.
    return options[mark], [
        f"{quoted(column.values[example])} was read as {options[mark][example]:.15g}, with a "
        f"decimal {_MARK_NAMES[mark]}. --decimal overrides this."
    ]


def _evident_mark(
    options: dict[str, list[float]], column: Column, example: int, currencies: set[str]
) -> str:
    """Settle numbers such as 1,234 by their neighbours or by the file's conventions."""
    spreads = {mark: np.ptp(np.log10([abs(v) for v in vs if v])) for mark, vs in options.items()}
    if abs(spreads["."] - spreads[","]) > 2:  # 987 lies beside 1023, not beside 1.023.
        return min(spreads, key=spreads.__getitem__)
    has_point = "." in str(column.values[example])
    if column.delimiter == "," or currencies & _POINT_CURRENCIES:
        return "."
    if has_point != (column.delimiter == ";"):
        return "." if has_point else ","
    raise ForwardbuyError(
        f"{quoted(column.values[example])} in {column.place(example)} is ambiguous. Use --decimal "
        f"point for {options['.'][example]:.15g}, or --decimal comma for "
        f"{options[','][example]:.15g}."
    )
