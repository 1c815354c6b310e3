"""Names for sheets that Excel accepts, whatever text they are made from."""

import re
from collections.abc import Iterable

_LONGEST = 31  # UTF-16 units, so that an emoji counts twice
_FORBIDDEN = re.compile(r"[\[\]:*?/\\]")


def _shortened(text: str, length: int) -> str:
    start = text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", errors="ignore")
    return start.strip("' ")


def _without_case(name: str) -> str:
    return name.upper().casefold()


def sheet_names(suppliers: Iterable[str], reserved: Iterable[str]) -> dict[str, str]:
    """Return a distinct name for each supplier. Excel keeps History for itself."""
    taken, names = set(map(_without_case, [*reserved, "History"])), {}
    for supplier in suppliers:
        stem = " ".join(_FORBIDDEN.sub(" ", supplier).split()).strip("' ") or "Supplier"
        name, number = _shortened(stem, _LONGEST), 1
        while _without_case(name) in taken:
            number += 1
            ending = f" ({number})"
            name = _shortened(stem, _LONGEST - len(ending)) + ending
        taken.add(_without_case(name))
        names[supplier] = name
    return names
