"""Refuse a row that names two currencies or two units, since nothing is converted."""

import re
from collections.abc import Callable, Mapping
from itertools import combinations

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.numbers import number

_UNITS = {
    "kilograms": r"kg[sm]?|kilos?|kilogram(me)?s?",
    "tonnes": r"t|mt|(metric )?ton(ne)?s?",
    "short tons": r"short tons?|tons?",
    "pounds": r"lbs?",
    "ounces": r"(troy )?(oz|ounces?)",
    "litres": r"l|ltr|lit(re|er)s?",
    "gallons": r"gal|gallons?",
    "barrels": r"bbls?|barrels?",
}
# Many currencies are written with these signs.
_SHARED_SIGNS = {
    "$": {"USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN"},
    "¥": {"JPY", "CNY", "RMB"},
}
_SAME_CODES = {"CNY", "RMB"}
_CENTS = re.compile(r"(?i)(us |u\.s\. |euro ?)?cents?|usc|¢|pence")


def _stated_parts(text: str) -> list[str]:
    """Return what in a text could be a unit: all of it, or what is in brackets or after "per"."""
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


def currencies_in(texts: list[str]) -> set[str]:
    """Return every currency that some texts could mean."""
    return {code for text in texts for part in _stated_parts(text) for code in _currencies(part)}


def _check_kind(texts: Mapping[str, list[str]], meanings: Callable[[str], set[str]]) -> None:
    stated = {
        source: [part for text in of_source for part in _stated_parts(text) if meanings(part)]
        for source, of_source in texts.items()
    }
    for first, second in combinations(filter(stated.get, stated), 2):
        of_first, of_second = (set().union(*map(meanings, stated[s])) for s in (first, second))
        if of_first.isdisjoint(of_second):
            raise ForwardbuyError(
                f'There is "{stated[first][0]}" in {first}, but "{stated[second][0]}" in {second}. '
                "Nothing is converted, so convert the numbers, or correct the label."
            )


def check_units(texts: Mapping[str, list[str]]) -> None:
    """Compare what a row's texts say. Each key names where its texts stand."""
    _check_kind(texts, _currencies)
    _check_kind(texts, _units)
