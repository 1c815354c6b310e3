"""Read amounts that a buyer has typed: one number, or a list with commas."""

import re
from collections.abc import Iterable
from itertools import pairwise

from forwardbuy.errors import ForwardbuyError, printable

_ONE_NUMBER = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_MARKED_NUMBERS = re.compile(r"[1-9]\d?,\d{3}(, ?[1-9]\d?,\d{3})+")
_MARKED_PAIR = re.compile(r" ?[1-9]\d{0,2},\d{3}(\.\d+)?")
# The rise from one amount to the next that makes a list implausible: where the whole text reads
# well with thousands marks, and where only a part of it does.
_STEEP = 5
_STEEP_IN_PART = 50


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


def parse_changes(texts: Iterable[str]) -> dict[str, float]:
    """Read price changes that are written as 2027-01=+5%."""
    changes: dict[str, float] = {}
    for text in texts:
        match = re.fullmatch(r"\s*(\d{4})-(\d\d?)\s*=\s*([+-]?\d*\.?\d+)\s*%\s*", text)
        if not match or (month := f"{match[1]}-{int(match[2]):02}") in changes:
            raise ForwardbuyError(
                f"The price change {printable(text)!r} repeats a month, or is not a month and a "
                "percentage. Write it as 2027-01=+5%."
            )
        changes[month] = float(match[3]) / 100
    return changes
