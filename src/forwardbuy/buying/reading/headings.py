"""What each heading of a list of items means."""

import difflib
import re
from typing import NamedTuple

from forwardbuy.buying.options import OPTIONS, Kind, names_of
from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.files.cells import Cell, Column, cell_text, quoted
from forwardbuy.prices.files.dates import resolve_dates
from forwardbuy.prices.files.spellings import month_number, spelling

NUMBERS = names_of(Kind.NUMBER, Kind.WHOLE_NUMBER)
LISTS = names_of(Kind.AMOUNTS)
HEADINGS = {"item": "Item", "series": "Series"} | {
    name: option.heading for name, option in OPTIONS.items()
}

_NOTES = re.compile(r"notes?|comments?|description|supplier|unit|currency|category")
_TIME_UNITS = {
    "day": "days?|daily|d",
    "week": "weeks?|weekly|wks?|w",
    "month": "months?|monthly|mo",
    "quarter": "quarters?|quarterly|qtr",
    "year": r"years?|yearly|yrs?|y|annual(?:ly)?|annum|p\.?a",
}
# Only ever suggested, since a wrong guess would change an order.
_TRADE_WORDS = {
    "stock": "on_hand",
    "inventory": "on_hand",
    "moq": "minimum_order",
    "usage": "demand",
}


_BY_WORDS = {heading.lower(): option for option, heading in HEADINGS.items()}


class Heading(NamedTuple):
    """A column's text and option. One month of demand has its `month`: YYYY-MM, or a number."""

    text: str
    option: str
    month: str | int | None = None


def folded(cell: Cell) -> str:
    """Return a heading without its letter case, punctuation, or a unit in brackets."""
    return " ".join(re.sub(r"[(\[].*?[)\]]|[-_%*:]", " ", cell_text(cell).lower()).split())


def _check_time_unit(text: str, option: str) -> None:
    """Refuse a heading such as Lead time (weeks), whose numbers would be taken as months."""
    expected = "year" if option == "holding_rate" else "month"
    bracketed = " ".join(re.findall(r"[(\[](.*?)[)\]]", text.lower()))
    named = {unit for unit, words in _TIME_UNITS.items() if re.search(rf"\b({words})\b", bracketed)}
    if option in (*NUMBERS, *LISTS) and option != "order_day" and named - {expected}:
        raise ForwardbuyError(
            f"The heading {quoted(text)} counts by the {min(named - {expected})}, but that column "
            f"is read by the {expected}. Convert its numbers, and change the heading."
        )


def _unknown(cell: Cell) -> ForwardbuyError:
    known = _BY_WORDS | _TRADE_WORDS
    near = difflib.get_close_matches(folded(cell), known, 1, 0.55)
    advice = f'Did you mean "{HEADINGS[known[near[0]]]}"?' if near else ""
    if isinstance(cell, str) and month_number(cell):
        advice = "Write a month of demand with its year, as 2027-01."
    return ForwardbuyError(
        f"The heading {quoted(cell)} is unknown. "
        + (advice or f"The headings are {', '.join(HEADINGS.values())}.")
        + " To keep a column as a note, start its heading with #."
    )


def headings_of(cells: list[Cell], row: int, date_order: str | None) -> list[Heading]:
    """Return each column's meaning. The option is `note` for one to pass over."""
    headings, dates = [], {}
    for place, cell in enumerate(cells):
        text, name = cell_text(cell), folded(cell)
        date = re.sub(r"(?i)^demand\W*|\W*demand$", "", cell) if isinstance(cell, str) else cell
        if not text or name in _BY_WORDS:
            headings.append(Heading(text, _BY_WORDS.get(name, "")))
        elif _NOTES.fullmatch(name) or text.startswith("#"):
            headings.append(Heading(text, "note"))
        elif numbered := re.fullmatch(r"(?:demand |month |m)+(\d{1,2})", name):
            headings.append(Heading(text, "demand", int(numbered[1])))
        elif (spelt := spelling(date)) and spelt.kind == "date":
            dates[place] = date
            headings.append(Heading(text, "demand"))
        else:
            raise _unknown(cell)
        _check_time_unit(text, headings[-1].option)
    if dates:
        column = Column([], list(dates.values()), [], [row] * len(dates))
        for place, (year, month, _) in zip(
            dates, resolve_dates(column, date_order)[0], strict=True
        ):
            headings[place] = headings[place]._replace(month=f"{year}-{month:02}")
    meanings = [heading[1:] for heading in headings if heading.option not in ("", "note")]
    if repeated := [heading.text for heading in headings if meanings.count(heading[1:]) > 1]:
        raise ForwardbuyError(f"The heading {quoted(repeated[-1])} repeats another. Keep one.")
    numbered_months = sorted(
        heading.month for heading in headings if isinstance(heading.month, int)
    )
    if numbered_months and (dates or numbered_months != list(range(1, len(numbered_months) + 1))):
        raise ForwardbuyError(
            "Head the months of demand by their dates, or as Month 1, Month 2, …."
        )
    return headings
