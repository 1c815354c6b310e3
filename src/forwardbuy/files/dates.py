"""What one cell can mean as a date, and what a whole column of them does mean."""

import datetime
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import MOST_ROWS, Cell, Column, cell_text, quoted, words_of

Day = tuple[int, int, int]
"""Year (below 100 if it had two digits), month, and day (0 for a whole month)."""

ORDERS = ("dmy", "mdy", "ymd")
WEEKS_AS_MONTHS = "has weeks that look like months. Write a week as 2027-W03, or by its date."


class HalfConvertedError(ForwardbuyError):
    """A spreadsheet seems to have swapped day and month in some of a file's dates."""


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
_SPAN = re.compile(r"(?:[A-Z]Y ?)?(\d{4}) ?[/–-] ?(\d\d|\d{4})(?![\d/.-])")
_DAYS_TO_1904 = 1462
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_FIRST_YEAR, _LAST_YEAR = 1800, 2199


def month_ordinal(day: Day) -> int:
    """Return a day's month as pandas counts it."""
    return 12 * (day[0] - 1970) + day[1] - 1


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


def kind_of(cell: Cell) -> str:
    """Return the kind of date that a cell spells, if any."""
    return spelt.kind if (spelt := spelling(cell)) else ""


def time_of(cell: Cell) -> str:
    """Return the time of day that follows a date, or nothing."""
    if serial := re.fullmatch(r"\d{5}[.,](\d+)", cell_text(cell)):  # Excel's fraction of a day.
        return str(datetime.timedelta(seconds=round(86_400 * float(f"0.{serial[1]}"))))
    time = _TIME.search(_plain(cell_text(cell)))
    return time[0].strip("t, ") if time else ""


def has_no_day(cell: Cell) -> bool:
    """Tell whether a cell is a date that stands for a whole month."""
    spelt = spelling(cell)
    days = [day for _, _, day in spelt.meanings.values()] if spelt else []
    return bool(days) and not any(days)


def are_weeks_as_months(heading: str, cells: Sequence[Cell]) -> bool:
    """Tell whether a column of weeks, such as 03.2021, would be read as months."""
    return "week" in words_of(heading) and any(map(has_no_day, cells))


def first_year(cell: Cell) -> int | None:
    """Return the year in which a span such as 2020/21 starts."""
    span = _SPAN.match(cell) if isinstance(cell, str) else None
    return int(span[1]) if span and str(int(span[1]) + 1).endswith(span[2]) else None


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


def from_1904(cell: Cell) -> Cell:
    """Turn a day number of a workbook's 1904 system into one of the usual 1900 system."""
    text = cell_text(cell)
    is_day_number = re.fullmatch(r"\d{5}(?:\.\d+)?", text) and spelling(cell)
    return float(text) + _DAYS_TO_1904 if is_day_number else cell


def only_order(cells: list[Cell]) -> str | None:
    """Return the order of day, month and year, if just one fits all the dates."""
    meanings = [spelt.meanings for spelt in map(spelling, set(cells)) if spelt and spelt.meanings]
    fitting = set(ORDERS).intersection(*meanings)
    return fitting.pop() if len(fitting) == 1 else None


def resolve_dates(
    column: Column, order: str | None, may_infer: bool = True
) -> tuple[list[Day], list[str]]:
    """Return every date of a column that holds nothing else, and notices of what was inferred.

    With `may_infer`, an ambiguous order of day and month is the one that gives a regular series.
    """
    order = order or column.table.date_order
    try:
        return _remembered(tuple(column.dates), order, may_infer)
    except ForwardbuyError:
        return _resolved(column, order, may_infer)  # To be refused with this column's own rows.


@lru_cache(maxsize=8)
def _remembered(
    dates: tuple[Cell, ...], order: str | None, may_infer: bool
) -> tuple[list[Day], list[str]]:
    """Parse once the dates that a file's series share."""
    return _resolved(Column([], list(dates), [], [0] * len(dates)), order, may_infer)


def _resolved(column: Column, order: str | None, may_infer: bool) -> tuple[list[Day], list[str]]:
    cells = _with_octobers(column.dates)
    meanings = [spelt.meanings if (spelt := spelling(cell)) else {} for cell in cells]
    refuse_half_converted(column)
    possible = [order] if order else list(ORDERS)
    narrowed_at = 0
    for position, meaning in enumerate(meanings):
        left = [candidate for candidate in possible if candidate in meaning]
        if not left:
            cause = (
                f"--date-order {order}"
                if order
                else f"{quoted(cells[narrowed_at])} in {column.place(narrowed_at)}"
            )
            raise ForwardbuyError(
                f"The date {quoted(cells[position])} in {column.place(position)} is not written "
                f"{_ORDER_NAMES[possible[0]]}, as {cause} implies. Write all dates in one way."
            )
        narrowed_at, possible = (position if left != possible else narrowed_at), left
    # Keyed by what they say, so that orders which agree count as one.
    orders_by_days = {tuple(meaning[name] for meaning in meanings): name for name in possible[::-1]}
    options = {name: _with_centuries(days) for days, name in orders_by_days.items()}
    notices, chosen = [], next(iter(options))
    if len(options) > 1:
        example = next(p for p in range(len(cells)) if len({d[p] for d in orders_by_days}) > 1)
        chosen = _evident_order(options, column, example, may_infer)
        notices.append(
            f"Dates such as {quoted(cells[example])} were read {_ORDER_NAMES[chosen]}, since only "
            "that gives a regular series. --date-order overrides this."
        )
    days = options[chosen]
    if any(meaning[chosen][0] < 100 for meaning in meanings):
        if len(days) > 2 and not days[0][2] and np.median(np.abs(np.diff(_months(days)))) >= 12:
            raise ForwardbuyError(
                f"Dates such as {quoted(cells[0])} in {column.place(0)} have no year, or are a "
                "year apart. Write them in full, as 2012-01-15."
            )
        notices.append(f"Two-digit years were read as {min(days)[0]} to {max(days)[0]}.")
    return days, notices


def _months(days: Sequence[Day]) -> np.ndarray:
    return np.array([12 * year + month for year, month, _ in days])


def _with_octobers(cells: list[Cell]) -> list[Cell]:
    """Restore the zero that a spreadsheet drops from 2012.10, where January is 2012.01."""
    texts = [cell_text(cell) for cell in cells]
    if not any(re.fullmatch(r"\d{4}\.0[1-9]", text) for text in texts):
        return cells
    return [text + "0" if re.fullmatch(r"\d{4}\.1", text) else text for text in texts]


def refuse_half_converted(column: Column) -> None:
    """Excel swaps day and month where it can, and leaves the other dates as text."""
    converted = {p: cell for p, cell in enumerate(column.dates) if isinstance(cell, datetime.date)}
    days = {date.day for date in converted.values()}
    spelt = enumerate(map(spelling, column.dates if converted else []))
    left = [position for position, date in spelt if date and 0 < len(date.meanings) < len(ORDERS)]
    doubtful = [position for position, date in converted.items() if date.day != date.month]
    # A series on the 1st of each month, with a few dates typed in, is no such case.
    if doubtful and left and max(days) <= 12 and (len(days) > 1 or len(converted) <= len(left)):
        date = converted[doubtful[0]]
        raise HalfConvertedError(
            f"The date in {column.place(doubtful[0])} is stored as {date}, but is probably "
            f"{date.replace(month=date.day, day=date.month)}: dates such as "
            f"{quoted(column.dates[left[0]])} in {column.place(left[0])} stayed text, so the "
            "spreadsheet may have swapped day and month in all that it converted. Use the "
            "original file, or write all dates in one way."
        )


def _with_centuries(days: Sequence[Day]) -> list[Day]:
    """Complete two-digit years, so that the newest is at most ten years ahead."""
    latest = datetime.date.today().year + 10
    years = np.array([day[0] for day in days])
    is_short = years < 100
    years = np.where(is_short, latest - (latest - years) % 100, years)
    if is_short.all() and len(years) > 1:
        unwrapped = np.unwrap(years, period=100)
        if np.abs(np.diff(unwrapped)).max() <= 1:  # In order, so it may span over a century.
            years = unwrapped + (years[unwrapped.argmax()] - unwrapped.max())
    return [(int(year), month, day) for year, (_, month, day) in zip(years, days, strict=True)]


def _evident_order(
    options: dict[str, list[Day]], column: Column, example: int, may_infer: bool
) -> str:
    """Return the only order that gives over a year of nearly consecutive months."""

    def is_regular(days: list[Day]) -> bool:
        months = np.unique(_months(days))
        return len(months) > 12 and np.mean(np.diff(months) == 1) > 0.8 and _is_steady(days)

    regular = [name for name, days in options.items() if is_regular(days)]
    if len(regular) > 1:
        regular = [n for n in regular if options[n] in (s := sorted(options[n]), s[::-1])]
    if len(regular) == 1 and may_infer:
        return regular[0]
    choices = [
        f"--date-order {name} for {'-'.join(f'{part:02}' for part in days[example] if part)}"
        for name, days in sorted(options.items())
    ]
    raise ForwardbuyError(
        f"The order of day and month is ambiguous in {quoted(column.dates[example])}, "
        f"{column.place(example)}. Use {', or '.join(choices)}."
        + ("" if may_infer else " Or give the mapping a `date_format`.")
    )


def _is_steady(days: list[Day]) -> bool:
    """Tell whether the months are covered, and not just a few runs of them far apart."""
    months = np.unique(_months(days))
    return bool(len(months) > (months[-1] - months[0]) / 2)
