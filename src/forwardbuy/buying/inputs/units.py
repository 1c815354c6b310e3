"""The currencies and units that texts name. Only the buyer's price factor converts one."""

import re
from collections.abc import Callable, Mapping
from functools import cache
from itertools import combinations

from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Cell, cell_text, plain_name, quoted
from forwardbuy.files.numbers import number

PRICES_FILE = "the prices' file"

_UNITS = {
    "kilograms": r"kg[sm]?|kilos?|kilogram(me)?s?",
    "tonnes": r"t|mt|(metric )?ton(ne)?s?",
    "short tons": r"short tons?|tons?",
    "pounds": r"lb[sr]?\.?",
    "ounces": r"(troy )?(oz|ounces?)",
    "litres": r"l|ltr|lit(re|er)s?",
    "gallons": r"gal|gallons?",
    "barrels": r"bbls?|barrels?",
}
# Weights in kilograms, and volumes in litres with the US gallon. An ounce may be troy or not.
_SIZES = (
    {"kilograms": 1.0, "tonnes": 1000.0, "short tons": 907.18474, "pounds": 0.45359237},
    {"litres": 1.0, "gallons": 3.785411784, "barrels": 158.987294928},
)
# Many currencies are written with these signs.
_SHARED_SIGNS = {
    "$": {"USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN"},
    "¥": {"JPY", "CNY", "RMB"},
}
_SAME_CODES = {"CNY", "RMB"}
_CENTS = re.compile(r"(?i)(.* )?((euro)?cents?|us[cx]|(us)?¢|pence|gbx)")
_PIECES = re.compile(r"^(ea|pc[es]?|pieces?|nos|units?|unit\(s\)|stk?|stück)$")
_PER = re.compile(r"(?i)/|\bper\b")
_FAR_FROM_CONVERSION = 1.5  # A supplier's own factor is seldom further from 1.
TIME_UNITS = {
    "day": "days?|daily|d",
    "week": "weeks?|weekly|wks?|w",
    "month": "months?|monthly|mo",
    "quarter": "quarters?|quarterly|qtr",
    "year": r"years?|yearly|yrs?|y|annual(?:ly)?|annum|p\.?a",
}
DAYS = {"day": 1, "week": 7, "month": 30, "quarter": 90, "year": 360}


def _stated_parts(text: str) -> list[str]:
    """Return what in a text could be a unit: all of it, or what is in brackets or after "per"."""
    text = re.sub(r"(?i)\bper cent\b", "%", text)
    # Other pounds may be money, or part of a grade of coal.
    text = re.sub(r"(?i)(?<!btu)(?<!btu )(/|\bper\b) *pounds?\b", "/lb,", text)
    text = re.sub(r"\b(c|cts)(?=/(lb|kg|gal)\b)", "cents", text)
    phrases = [text, *re.findall(r"[(\[](.*?)[)\]]", text)]
    return [part.strip() for phrase in phrases for part in re.split(r"(?i)/|\bper\b|,", phrase)]


def _units(part: str) -> set[str]:
    return {unit for unit, words in _UNITS.items() if re.fullmatch(words, part, re.IGNORECASE)}


def _currencies(part: str) -> set[str]:
    """Return the codes that a sign, a code or an amount with either could mean."""
    if _CENTS.fullmatch(part):
        return {"cents"}
    if (sign := re.sub(r"[\d.,' ]", "", part)) in _SHARED_SIGNS:
        return _SHARED_SIGNS[sign]
    parsed = number(f"1 {sign}")
    if not parsed or not re.fullmatch("[A-Z]{3}", parsed.currency):
        return set()
    return _SAME_CODES if parsed.currency in _SAME_CODES else {parsed.currency}


def _named(texts: list[str], meanings: Callable[[str], set[str]]) -> set[str]:
    return {name for text in texts for part in _stated_parts(text) for name in meanings(part)}


def currencies_in(texts: list[str]) -> set[str]:
    """Return every currency that some texts could mean."""
    return _named(texts, _currencies)


def stated_unit(texts: Mapping[str, list[str]]) -> str:
    """Return the first unit that some texts name, as it is written there."""
    parts = (part for source in texts.values() for text in source for part in _stated_parts(text))
    return next(filter(_units, parts), "")


def is_unit(text: str) -> bool:
    """Tell whether all of a text is known units of quantity, money or time, as in USD/kg."""
    known = "|".join([*TIME_UNITS.values(), _PIECES.pattern, "each|%|"])
    parts = _stated_parts(text)
    return all(
        _units(each) or _currencies(each) or re.fullmatch(known, each, re.I) for each in parts
    )


@cache
def is_same_unit(one: str, other: str) -> bool:
    """Tell whether two texts are spellings of one unit, such as kg and KGS, or EA and Pcs."""
    plain = (plain_name(text).strip(" .") for text in (one, other))
    first, second = (_PIECES.sub("each", text) for text in plain)
    return first.removesuffix("s") == second.removesuffix("s") or bool(
        _units(first) & _units(second)
    )


def telling_labels(labels: list[str]) -> list[str]:
    """Return a series' labels, without a currency that its price in cents contradicts.

    The IMF heads a series both "USD" and "US cents per pound". Money for each unit says more than
    money alone, and the series' own name, which comes first, more than the file's title.
    """
    of_money = [label for label in labels if currencies_in([label])]
    rates = [label for label in of_money if _PER.search(label)]
    if "cents" not in currencies_in(labels):
        return labels
    is_in_cents = not rates or "cents" in currencies_in(rates[:1])
    return [
        label
        for label in labels
        if label not in of_money or ("cents" in currencies_in([label])) == is_in_cents
    ]


def _money_factor(series: list[str], buyer: list[str]) -> float | None:
    """Return what turns the series' money into the buyer's, unless that is an exchange rate."""
    ours, theirs = currencies_in(buyer), currencies_in(series)
    if not ours or not theirs or ours & theirs:
        return 1.0
    are_us_cents = re.search(r"(?i)\bu\.?s\.? ?(c|x\b|¢)", " ".join(series))
    if "cents" in theirs and ("USD" in ours or not are_us_cents):
        return 0.01
    return None


def _unit_factor(series: list[str], buyer: list[str]) -> float | None:
    """Return how many of the series' units make one of the buyer's, if that is certain."""
    ours, theirs = _named(buyer, _units), _named(series, _units)
    if not ours or not theirs or ours & theirs:
        return 1.0
    for sizes in _SIZES:
        if len(ours) == len(theirs) == 1 and ours | theirs <= sizes.keys():
            return sizes[ours.pop()] / sizes[theirs.pop()]
    return None


def _conversion(texts: Mapping[str, list[str]]) -> float | None:
    """Return the price factor that the labels call for, if they settle it."""
    buyer = [text for source in texts if source != PRICES_FILE for text in texts[source]]
    money, unit = _money_factor(texts[PRICES_FILE], buyer), _unit_factor(texts[PRICES_FILE], buyer)
    return money * unit if money and unit else None


def _factor_advice(factor: float | None) -> str:
    if factor is None:
        return (
            "Give --price-factor, or a Price factor in the row: what you pay for one of your units "
            "when the series stands at 1."
        )
    return f"To convert them, give --price-factor {factor:.8g}, or that Price factor in the row."


def _check_kind(texts: Mapping[str, list[str]], meanings: Callable[[str], set[str]]) -> None:
    stated = {
        source: [part for text in of_source for part in _stated_parts(text) if meanings(part)]
        for source, of_source in texts.items()
    }
    for first, second in combinations(filter(stated.get, stated), 2):
        if _named(texts[first], meanings).isdisjoint(_named(texts[second], meanings)):
            advice = "Nothing is converted, so convert the numbers, or correct the label."
            if PRICES_FILE in (first, second):
                advice = _factor_advice(_conversion(texts))
            raise ForwardbuyError(
                f'There is "{stated[first][0]}" in {first}, but "{stated[second][0]}" in {second}. '
                + advice
            )


def check_units(texts: Mapping[str, list[str]]) -> None:
    """Compare what a row's texts say. Each key names where its texts stand."""
    _check_kind(texts, _currencies)
    _check_kind(texts, _units)


def check_series(
    series: list[str], row: Mapping[str, list[str]], unit: str, factor: float | None
) -> list[Notice]:
    """Compare a series' labels with a row's and its `unit`, and say where money could be misread.

    A price factor settles any difference, so with one nothing stops.
    """
    texts = {**row, "the item's unit": [f"per {unit}"], PRICES_FILE: series}
    if factor is not None:
        check_units(row)
        return _unlikely_factor(factor, _conversion(texts))
    check_units(texts)
    buyer = [text for source in texts if source != PRICES_FILE for text in texts[source]]
    doubts = []
    if currencies_in(series) == {"cents"} and not currencies_in(buyer):
        doubts.append(
            "The series is in cents, and so is all money here, yours included. "
            "--price-factor 0.01 gives whole units of the currency."
        )
    if _named(series, _units) == {"pounds"} and not _named(buyer, _units):
        if unit:
            raise ForwardbuyError(
                f"The series is per pound, and the item's unit is {quoted(unit)}. "
                + _factor_advice(None)
            )
        doubts.append(
            "The series is per pound, so the money is right only if your quantities are in pounds. "
            "For another unit, give --price-factor."
        )
    return [Notice(NoticeKind.MONEY_IN_DOUBT, text) for text in doubts]


def _unlikely_factor(factor: float, conversion: float | None) -> list[Notice]:
    """Warn of a factor that does not do the conversion which the labels call for."""
    if conversion is None or conversion == 1:
        return []
    if max(factor / conversion, conversion / factor) <= _FAR_FROM_CONVERSION:
        return []
    text = (
        f"The price factor is {factor:.8g}, but the series' money and unit come to yours at "
        f"{conversion:.8g}. Check it."
    )
    return [Notice(NoticeKind.MONEY_IN_DOUBT, text)]


def days_in(cell: Cell) -> float | None:
    """Return the days in a span such as "14 days", or Business Central's 6W, if it is one."""
    for unit, words in TIME_UNITS.items():
        if span := re.fullmatch(rf"(?i)<?(\d+) ?({words}|{unit[0]})>?", cell_text(cell)):
            return int(span[1]) * DAYS[unit]
    return None
