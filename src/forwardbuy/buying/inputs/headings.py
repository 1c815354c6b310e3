"""What each heading of a list of items means."""

import difflib
import re
from typing import NamedTuple

from forwardbuy.buying.options import OPTIONS, Kind, names_of
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Cell, Column, cell_text, quoted
from forwardbuy.files.dates import month_number, resolve_dates, spelling

NUMBERS = names_of(Kind.NUMBER, Kind.WHOLE_NUMBER)
LISTS = names_of(Kind.AMOUNTS)
HEADINGS = {"item": "Item", "series": "Series"} | {
    name: option.heading for name, option in OPTIONS.items()
}

PER_CENT_OPTIONS = ("holding_rate", "risk")
# What a column is, if it is no option: the list's words on an item, marked with #, or not ours.
DETAIL, MARKED, UNKNOWN = "detail", "marked", "unknown"

_DETAIL_WORDS = {
    "supplier": r"(supplier|vendor|seller)( name)?",
    "unit": r"unit|uom|u/m|units? of measure(ment)?",
    "currency": r"currency( code)?|ccy|curr\.?",
    "description": r"(item |product |material )?(description|desc\.?)",
    "notes": r"(notes?|comments?|remarks?|memo)( ?\d+)?",
}
# A column with one of these words could change an order, so it is never passed over.
_ORDER_WORDS = re.compile(
    r"\b(moq|eoq|min|minimum|max|maximum|limits?|cap|capacity|storage|lead|leadtime|lt"
    r"|delivery (time|days)|multiples?|(pack|case|lot|batch|pallet|box) ?(size|qty|quantity)"
    r"|shelf|expir\w+|best before|use by|safety|buffer|reorder|stocks?|inventory|soh|qoh"
    r"|on hand|on order|open orders?|in transit|back ?orders?|demand|usage|consumption"
    r"|(open|on) pos?|due in|inbound|backlog|holding|carrying|quoted?)\b"
)
THOUSANDS = re.compile(r"(?i)[(\[][^)\]]*(000|thousand|\bk\b)")
_QUANTITIES = (
    "demand",
    "on_hand",
    "open_orders",
    "earmarked",
    "storage_limit",
    "safety_stock",
    "minimum_order",
    "maximum_order",
    "order_multiple",
)
_AROUND_DATE = re.compile(r"(?i)^demand\W*|\W*demand$|(?<=\d) *[(\[].*")
_IDENTIFIER = re.compile(r".* (code|id|no\.?|number|ref\.?|location)")
_CLOSE = 0.8  # difflib's ratio for a slip of one letter in five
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
    """A column's text and option. One month of demand has its `month`: YYYY-MM, or a number.

    A column of the list's own words has the key of its `detail`, such as supplier.
    """

    text: str
    option: str
    month: str | int | None = None
    detail: str = ""

    @property
    def is_per_cent(self) -> bool:
        """Whether the heading says that its numbers are per cent."""
        return bool(re.search(r"(?i)%|\b(per ?cent|pct)\b", self.text))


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


def _check_per_cent(heading: Heading) -> None:
    """Refuse a heading such as Holding cost (%), whose numbers would be taken as amounts."""
    is_amount = heading.option in (*NUMBERS, *LISTS) and heading.option not in PER_CENT_OPTIONS
    if is_amount and heading.is_per_cent:
        advice = (
            'For a yearly share of the value, head it "Holding rate (%)".'
            if heading.option == "holding_cost"
            else "Convert its numbers, and change the heading."
        )
        raise ForwardbuyError(
            f"The heading {quoted(heading.text)} is in per cent, but that column is not. {advice}"
        )


def _check_scales(headings: list[Heading]) -> None:
    """Refuse a list in which only some columns count in thousands."""
    quantities = [heading.text for heading in headings if heading.option in _QUANTITIES]
    scaled = [text for text in quantities if THOUSANDS.search(text)]
    if plain := [text for text in quantities if scaled and text not in scaled]:
        raise ForwardbuyError(
            f"The heading {quoted(scaled[0])} counts in thousands, but {quoted(plain[0])} does "
            "not. Convert its numbers, and change the heading."
        )


def _check_unknown(cell: Cell) -> None:
    """Refuse an unknown heading that is close to one of ours, or that could change an order."""
    name, known = folded(cell), _BY_WORDS | _TRADE_WORDS
    close = difflib.get_close_matches(name, known, 1, _CLOSE)
    close += [words for words in known if sorted(words) == sorted(name)]
    if isinstance(cell, str) and month_number(cell):
        advice = "Write a month of demand with its year, as 2027-01."
    elif close:
        advice = f'Did you mean "{HEADINGS[known[close[0]]]}"?'
    elif _ORDER_WORDS.search(name) and not _IDENTIFIER.fullmatch(name):
        advice = f"It could change an order. The headings are {', '.join(HEADINGS.values())}."
    else:
        return
    raise ForwardbuyError(
        f"The heading {quoted(cell)} is unknown. {advice} To have a column passed over, start its "
        "heading with #."
    )


def _detail_of(name: str) -> str:
    return next((key for key, words in _DETAIL_WORDS.items() if re.fullmatch(words, name)), "")


def _one_column_for_each_detail(headings: list[Heading]) -> list[Heading]:
    """Keep every column of notes. Of rivals, keep the one under our own word, or else the first."""
    kept = list(headings)
    for detail in _DETAIL_WORDS.keys() - {"notes"}:
        places = [place for place, heading in enumerate(headings) if heading.detail == detail]
        exact = [place for place in places if folded(headings[place].text) == detail]
        for place in set(places) - set((exact or places)[:1]):
            kept[place] = Heading(headings[place].text, UNKNOWN)
    return kept


def headings_of(cells: list[Cell], row: int, date_order: str | None) -> list[Heading]:
    """Return each column's meaning. One that is no option is a DETAIL, MARKED or UNKNOWN."""
    headings, dates = [], {}
    for place, cell in enumerate(cells):
        text, name = cell_text(cell), folded(cell)
        date = _AROUND_DATE.sub("", cell) if isinstance(cell, str) else cell
        if not text or name in _BY_WORDS:
            headings.append(Heading(text, _BY_WORDS.get(name, "")))
        elif text.startswith("#"):
            headings.append(Heading(text, MARKED))
        elif detail := _detail_of(name):
            headings.append(Heading(text, DETAIL, detail=detail))
        elif numbered := re.fullmatch(r"(?:demand |month |m)+(\d{1,2})", name):
            headings.append(Heading(text, "demand", int(numbered[1])))
        elif (spelt := spelling(date)) and spelt.kind == "date":
            dates[place] = date
            headings.append(Heading(text, "demand"))
        else:
            _check_unknown(cell)
            headings.append(Heading(text, UNKNOWN))
        _check_per_cent(headings[-1])
        _check_time_unit(text, headings[-1].option)
    if dates:
        column = Column([], list(dates.values()), [], [row] * len(dates))
        for place, (year, month, _) in zip(
            dates, resolve_dates(column, date_order)[0], strict=True
        ):
            headings[place] = headings[place]._replace(month=f"{year}-{month:02}")
    _check_scales(headings)
    meanings = [heading[1:] for heading in headings if heading.option in HEADINGS]
    if repeated := [heading.text for heading in headings if meanings.count(heading[1:]) > 1]:
        raise ForwardbuyError(f"The heading {quoted(repeated[-1])} repeats another. Keep one.")
    numbered_months = sorted(
        heading.month for heading in headings if isinstance(heading.month, int)
    )
    if numbered_months and (dates or numbered_months != list(range(1, len(numbered_months) + 1))):
        raise ForwardbuyError(
            "Head the months of demand by their dates, or as Month 1, Month 2, …."
        )
    return _one_column_for_each_detail(headings)
