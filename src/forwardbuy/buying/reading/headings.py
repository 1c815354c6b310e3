"""What each heading of a list of items means."""

import difflib
import re
from dataclasses import fields
from typing import NamedTuple

from forwardbuy.buying.terms.terms import Terms
from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.files.cells import Cell, Column, cell_text, quoted
from forwardbuy.prices.files.dates import resolve_dates
from forwardbuy.prices.files.spellings import month_number, spelling

NUMBERS = (
    "on_hand",
    "price",
    "quote",
    "bridge_gaps",
    "order_day",
    *(field.name for field in fields(Terms)),
)
LISTS = ("demand", "forecast", "open_orders", "earmarked")
MONTHS = ("month", "start", "end")
OPTIONS = (
    "item",
    "series",
    "policy",
    "pricing",
    *LISTS,
    *NUMBERS,
    *MONTHS,
    "price_changes",
    "accept_prices",
)

_RENAMED = {"start": "From", "end": "To", "price_changes": "Price change"}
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


def words_for(option: str) -> str:
    """Return an option's heading."""
    return _RENAMED.get(option, option.replace("_", " ").capitalize())


_BY_WORDS = {words_for(option).lower(): option for option in OPTIONS}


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
    own = "year" if option == "holding_rate" else "month"
    bracketed = " ".join(re.findall(r"[(\[](.*?)[)\]]", text.lower()))
    named = {unit for unit, words in _TIME_UNITS.items() if re.search(rf"\b({words})\b", bracketed)}
    if option in (*NUMBERS, *LISTS) and option != "order_day" and named - {own}:
        raise ForwardbuyError(
            f"The heading {quoted(text)} counts by the {min(named - {own})}, but that column is "
            f"read by the {own}. Convert its numbers, and change the heading."
        )


def _unknown(cell: Cell) -> ForwardbuyError:
    known = _BY_WORDS | _TRADE_WORDS
    near = difflib.get_close_matches(folded(cell), known, 1, 0.55)
    advice = f'Did you mean "{words_for(known[near[0]])}"?' if near else ""
    if isinstance(cell, str) and month_number(cell):
        advice = "Write a month of demand with its year, as 2027-01."
    return ForwardbuyError(
        f"The heading {quoted(cell)} is unknown. "
        + (advice or f"The headings are {', '.join(map(words_for, OPTIONS))}.")
        + " To keep a column as a note, start its heading with #."
    )


def headings_of(cells: list[Cell], row: int, date_order: str | None) -> list[Heading]:
    """Return each column's meaning. The option is `note` for one to pass over."""
    found, dates = [], {}
    for place, cell in enumerate(cells):
        text, name = cell_text(cell), folded(cell)
        date = re.sub(r"(?i)^demand\W*|\W*demand$", "", cell) if isinstance(cell, str) else cell
        if not text or name in _BY_WORDS:
            found.append(Heading(text, _BY_WORDS.get(name, "")))
        elif _NOTES.fullmatch(name) or text.startswith("#"):
            found.append(Heading(text, "note"))
        elif numbered := re.fullmatch(r"(?:demand |month |m)+(\d{1,2})", name):
            found.append(Heading(text, "demand", int(numbered[1])))
        elif (spelt := spelling(date)) and spelt.kind == "date":
            dates[place] = date
            found.append(Heading(text, "demand"))
        else:
            raise _unknown(cell)
        _check_time_unit(text, found[-1].option)
    if dates:
        column = Column([], list(dates.values()), [], [row] * len(dates))
        for place, (year, month, _) in zip(
            dates, resolve_dates(column, date_order)[0], strict=True
        ):
            found[place] = found[place]._replace(month=f"{year}-{month:02}")
    meanings = [own[1:] for own in found if own.option not in ("", "note")]
    if repeated := [own.text for own in found if meanings.count(own[1:]) > 1]:
        raise ForwardbuyError(f"The heading {quoted(repeated[-1])} repeats another. Keep one.")
    numbered_months = sorted(own.month for own in found if isinstance(own.month, int))
    if numbered_months and (dates or numbered_months != list(range(1, len(numbered_months) + 1))):
        raise ForwardbuyError(
            "Head the months of demand by their dates, or as Month 1, Month 2, …."
        )
    return found
