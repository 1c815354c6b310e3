"""Pick one of a file's series by code, name or number, or list them."""

import difflib
import re
import unicodedata
from functools import lru_cache

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.prices.files.cells import Column, quoted

_NOT_PRICES = re.compile(r"(?:qty|quantity|volume|amount|total|tonnes|demand|수량|금액)\b.*")
_PRICE = re.compile(r"(?:unit )?price\b.*|단가.*|가격.*")


@lru_cache(maxsize=100_000)
def _folded(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).casefold().replace("aluminium", "aluminum")
    return " ".join(plain.split())


@lru_cache(maxsize=100_000)
def _words(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", _folded(text)))


def summary(column: Column) -> str:
    """Describe a series in one line."""
    first, *others = dict.fromkeys(column.names or ["value"])
    sheet = f" [{printable(column.sheet)}]" if column.sheet else ""
    others.sort(key=len, reverse=True)
    return (
        printable(first, 90) + (f": {printable('; '.join(others), 90)}" if others else "") + sheet
    )


def with_code(columns: list[Column], code: str) -> list[Column]:
    """Return the series that bear exactly this code or name, in any letter case."""
    wanted = _folded(code)
    return [column for column in columns if wanted in map(_folded, column.names)]


def choose(columns: list[Column], name: str | None) -> tuple[Column, list[str]]:
    """Return the series that `name` means, and a notice if that took any interpretation."""
    if name is None:
        if len(columns) == 1:
            return columns[0], []
        rest = [c for c in columns if not _NOT_PRICES.fullmatch(_folded(c.names[0]))]
        if len(rest) == 1 and _PRICE.fullmatch(_folded(rest[0].names[0])):
            return rest[0], [f"The prices are those headed {quoted(rest[0].names[0])}."]
        raise _listing(f"The file has {len(columns)} series", columns, columns)
    if len(matches := with_code(columns, name)) == 1:
        return matches[0], []
    if re.fullmatch(r"#?[0-9]{1,6}", name) and 0 < int(name.lstrip("#")) <= len(columns):
        matches = [columns[int(name.lstrip("#")) - 1]]
    wanted = set(_words(name))
    if wanted and not matches:
        matches = [c for c in columns if wanted <= set(_words(" ".join([*c.names, c.sheet])))]
        # An index that merely lists a metal among its parts is not what its name means.
        leading = [c for c in matches if any(_folded(n).startswith(_folded(name)) for n in c.names)]
        matches = leading or matches
    if len(matches) == 1:
        return matches[0], [f"{quoted(name)} was taken to mean {summary(matches[0])}."]
    if matches:
        raise _listing(f"{quoted(name)} matches {len(matches)} series", matches, columns)
    near = _nearest(columns, name)
    cause = f"No series is called {quoted(name)}. " + ("The nearest" if near else "The file has")
    raise _listing(cause, near or columns, columns)


def _nearest(columns: list[Column], name: str) -> list[Column]:
    wanted = _folded(name)

    def likeness(column: Column) -> float:
        texts = [*map(_folded, column.names), *_words(" ".join(column.names))][:60]
        return max(
            0.9 if wanted in text else difflib.SequenceMatcher(None, wanted, text[:80]).ratio()
            for text in texts or [""]
        )

    scored = sorted(((likeness(c), c) for c in columns[:2000]), key=lambda pair: -pair[0])
    return [column for score, column in scored[:5] if score > 0.6]


def _listing(cause: str, shown: list[Column], columns: list[Column]) -> ForwardbuyError:
    numbers = {id(column): position for position, column in enumerate(columns, start=1)}
    lines = [f"  {numbers[id(column)]:>3}  {summary(column)}" for column in shown[:120]]
    if shown[120:]:
        lines.append(f"  and {len(shown) - 120} more; `forwardbuy prices --list` shows all")
    return ForwardbuyError(
        "\n".join([f"{cause}:", *lines, "Choose one with --series, by its code, name or number."])
    )
