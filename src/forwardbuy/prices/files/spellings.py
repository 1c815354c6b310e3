"""What one cell can mean as a date."""

import datetime
import re
import unicodedata
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from forwardbuy.prices.files.cells import Cell, cell_text
from forwardbuy.prices.files.limits import MOST_ROWS

Day = tuple[int, int, int]
"""Year (below 100 if it had two digits), month, and day (0 for a whole month)."""

ORDERS = ("dmy", "mdy", "ymd")


class Spelling(NamedTuple):
    """A cell's meaning under each order of day, month and year in which it is a date.

    `kind` is `date`; `number` for a date that could as well be a price, such as 201201;
    or `quarterly` or `annual`, which have no meanings.
    """

    kind: str
    meanings: dict[str, Day]


# English, German, French, Spanish, Portuguese, Italian and Dutch, without accents.
_MONTH_NAMES = (
    "january januar janner janvier enero janeiro gennaio januari",
    "february februar fevrier febrero fevereiro febbraio februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "august aout agosto augustus",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dezembro dicembre",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_TIME = re.compile(
    r"(?:t|,?\s+)(?:오[전후] ?)?\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]\.?m\.?)?"
    r"\s*(?:z|utc|gmt)?\s*(?:[+-]\d\d:?\d\d)?$"
)
_DECORATION = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+|(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:de|of)\b"
    r"|\s*(?:\*+|\([a-z월화수목금토일]\)|\s[pre]\)?)$"
)
_QUARTER = re.compile(
    r"\d{4}\W*(?:[qtsh]|qtr|quarter)\W*0?[1-4]|(?:[qth]|qtr|quarter)\W*[1-4]\W+\d\d(?:\d\d)?"
    r"|[1-4]q\W*\d\d(?:\d\d)?|q[1-4]\d{4}|\d{4}[^\w/]+[1-4]/4|\d{4}년?\W*[1-4](?:/4)? ?(?:분기|q)"
)
_FIRST_YEAR, _LAST_YEAR = 1800, 2199


def month_number(cell: Cell) -> int | None:
    """Return the month that a cell names without a year: `Jan`, `M01`, `1월` or 1."""
    text = _plain(cell_text(cell)[:20]).rstrip(".")
    number = re.fullmatch(r"m?(\d\d?) ?[월月]?", text, re.ASCII)
    return (int(number[1]) if 1 <= int(number[1]) <= 12 else None) if number else _MONTHS.get(text)


def spelling(cell: Cell) -> Spelling | None:
    """Return what a cell means as a date, or None if it is not one."""
    if isinstance(cell, datetime.date):
        return _fixed((cell.year, cell.month, cell.day))
    text = cell if isinstance(cell, str) else cell_text(cell)
    return _spelling(text) if 0 < len(text) <= 64 else None


def mentions_date(text: str) -> bool:
    """Tell whether a text is a month's name, or has a date among its words."""
    words = re.findall(r"[^\s()\[\]:]+", text[:200])
    phrases = [*words, *map(" ".join, pairwise(words))]
    return bool(month_number(text)) or any((s := spelling(p)) and s.meanings for p in phrases)


def _plain(text: str) -> str:
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        text = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))
        text = re.sub("[\u2010-\u2015\u2212]", "-", text).replace("’", "'")
    return text.lower().strip()


@lru_cache(maxsize=2 * MOST_ROWS)
def _spelling(cell: str) -> Spelling | None:
    text = _DECORATION.sub("", _TIME.sub("", _plain(cell))).strip(" '")
    if re.fullmatch(r"\d+(?:\.\d+)?|\d{5},\d+", text, re.ASCII):
        return _from_number(text.replace(",", "."))
    if _QUARTER.fullmatch(text):
        return Spelling("quarterly", {})
    if re.fullmatch(r"(?:19|20)\d\d ?(?:년|年|\W*m13)", text):
        return Spelling("annual", {})
    if week := re.fullmatch(r"(\d{4})-?w(\d\d)", text, re.ASCII):
        try:  # A week belongs to the month of its Thursday, as it does to the year.
            return spelling(datetime.date.fromisocalendar(int(week[1]), int(week[2]), 4))
        except ValueError:
            return None
    marked = r"(\d{4}|\d\d) ?(?:[년年]|[- ]?m) ?(\d\d?) ?[월月]?(?: ?(\d\d?) ?[일日])?"
    if match := re.fullmatch(marked, text, re.ASCII):
        return _fixed((int(match[1]), int(match[2]), int(match[3] or 0)))
    if not re.fullmatch(r"[0-9a-z][0-9a-z\s.,/'_-]*", text):
        return None
    parts = re.findall(r"[0-9]+|[a-z]+", text)
    words = [part for part in parts if part.isalpha()]
    if len(parts) not in (2, 3) or len(words) > 1:
        return None
    if words:
        return _from_name(parts, words[0]) if words[0] in _MONTHS else None
    # "1,234.5" and "1 234" are prices, and so is "1.234.567".
    return _from_parts(parts) if "," not in text and re.search(r"[./_-]|\d \d+ \d", text) else None


def _is_valid(day: Day) -> bool:
    year, month, number = day
    try:
        datetime.date(year if year >= 100 else 2000 + year, month, number or 1)
    except ValueError:
        return False
    return year < 100 or _FIRST_YEAR <= year <= _LAST_YEAR


def _fixed(day: Day, kind: str = "date") -> Spelling | None:
    return Spelling(kind, dict.fromkeys(ORDERS, day)) if _is_valid(day) else None


def _from_number(text: str) -> Spelling | None:
    whole, _, fraction = text.partition(".")
    number, is_whole = int(whole), not fraction.strip("0")
    if len(whole) == 4 and _FIRST_YEAR <= number <= _LAST_YEAR:
        if is_whole:
            return Spelling("annual", {})
        return _fixed((number, int(fraction), 0), "number") if len(fraction) <= 2 else None
    if len(whole) <= 2 and len(fraction) == 4 and int(fraction) >= _FIRST_YEAR:
        return _fixed((int(fraction), number, 0), "number")
    if len(whole) in (6, 8) and is_whole and number >= _FIRST_YEAR * 100:
        return _fixed((int(whole[:4]), int(whole[4:6]), int(whole[6:] or 0)), "number")
    if 3000 <= number < 80_000:  # Excel's serial numbers, 1908 to 2119.
        day = datetime.date(1899, 12, 30) + datetime.timedelta(number)
        return _fixed((day.year, day.month, day.day), "number")
    return None


def _meanings(parts: list[str], places: dict[str, tuple[int, ...]]) -> Spelling | None:
    """Try each order; `places` gives the positions of its year, month and perhaps day."""
    by_order = {}
    for order, (year, month, *day) in places.items():
        lengths_fit = len(parts[year]) in (2, 4) and all(len(parts[p]) <= 2 for p in (month, *day))
        meaning = (int(parts[year]), int(parts[month]), int(parts[day[0]]) if day else 0)
        if lengths_fit and _is_valid(meaning) and (meaning[2] or not day):
            by_order[order] = meaning
    return Spelling("date", by_order) if by_order else None


def _from_parts(parts: list[str]) -> Spelling | None:
    places: dict[str, tuple[int, ...]]
    if len(parts[0]) == 4:
        places = dict.fromkeys(ORDERS, tuple(range(len(parts))))
    elif len(parts) == 3:
        places = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}
    else:
        places = {"dmy": (1, 0), "mdy": (1, 0), "ymd": (1, 0) if len(parts[1]) == 4 else (0, 1)}
    return _meanings(parts, places)


def _from_name(parts: list[str], name: str) -> Spelling | None:
    month = parts.index(name)
    numbers = [position for position in range(len(parts)) if position != month]
    parts = [str(_MONTHS[name]) if part == name else part for part in parts]
    if len(numbers) == 1:
        parts[numbers[0]] = parts[numbers[0]].zfill(2)  # Excel turns Jan-01 into 1-Jan.
        return _meanings(parts, dict.fromkeys(ORDERS, (numbers[0], month)))
    day, year = numbers[::-1] if len(parts[numbers[0]]) == 4 else numbers
    return _meanings(parts, dict.fromkeys(ORDERS, (year, month, day)))
