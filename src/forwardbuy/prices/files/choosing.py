"""Pick one of a file's series by code, name or number, or list them."""

import difflib
import re
import unicodedata
from functools import lru_cache

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.prices.files import headings
from forwardbuy.prices.files.cells import Column, quoted
from forwardbuy.prices.files.numbers import number
from forwardbuy.prices.files.pooling import can_pool, parts, pooled
from forwardbuy.prices.files.reshaping import kind_of


class SeriesChoiceError(ForwardbuyError):
    """No series of a file is meant, or several could be."""


@lru_cache(maxsize=100_000)
def _folded(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).casefold().replace("aluminium", "aluminum")
    return " ".join(plain.split())


@lru_cache(maxsize=100_000)
def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", _folded(text)))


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


def choose(columns: list[Column], name: str | None, pool: bool = False) -> tuple[Column, list[str]]:
    """Return the series that `name` means, and a notice if that took any interpretation."""
    matches = columns if name is None else with_code(columns, name)
    if len(matches) == 1:
        return matches[0], []
    if name is not None:
        if re.fullmatch(r"#?[0-9]{1,6}", name) and 0 < int(name.lstrip("#")) <= len(columns):
            matches = [columns[int(name.lstrip("#")) - 1]]
        matches = matches or _with_words(columns, name)
        if not matches:
            labelled = [part for column in columns for part in parts(column)]
            matches = with_code(labelled, name) or _with_words(labelled, name)
        if not matches:
            near = _nearest(columns, name)
            cause = f"No series is called {quoted(name)}. The {'nearest' if near else 'file has'}"
            raise _listing(cause, near or columns, columns)
    matches = _monthly_prices(matches)
    if len(matches) > 1 and not (pool and can_pool(matches)):
        subject = "The file has" if name is None else f"{quoted(name)} matches"
        raise _listing(f"{subject} {len(matches)} series", matches, columns, pool)
    column = pooled(matches) if matches[1:] else matches[0]
    if name is None:
        return column, [f"The prices are those headed {quoted(column.names[0])}."]
    return column, [f"{quoted(name)} was taken to mean {summary(column)}."]


def _with_words(columns: list[Column], name: str) -> list[Column]:
    wanted, start = set(_words(name)), _folded(name)
    matches = [c for c in columns if wanted and wanted <= _words(" ".join([*c.names, c.sheet]))]
    # An index that merely lists a metal among its parts is not what its name means.
    return [c for c in matches if any(_folded(n).startswith(start) for n in c.names)] or matches


def _monthly_prices(columns: list[Column]) -> list[Column]:
    """Prefer prices to the quantities beside them, and months to quarters and years."""

    def is_monthly(column: Column) -> bool:
        pairs = zip(column.dates, column.values, strict=True)
        return any(kind_of(date) in ("date", "number") and number(value) for date, value in pairs)

    rest = [c for c in columns if not any(map(headings.NOT_PRICE.match, _heads(c)))]
    if rest and all(any(map(headings.PRICE.search, _heads(c))) for c in rest):
        columns = rest
    return list(filter(is_monthly, columns)) or columns


def _heads(column: Column) -> list[str]:
    """Return what heads a series: its first name too, unless that is one label of a long table."""
    return [column.heading] if column.table.labels else [column.heading, *column.names[:1]]


def _nearest(columns: list[Column], name: str) -> list[Column]:
    wanted = _folded(name)

    def likeness(column: Column) -> float:
        texts = [*map(_folded, column.names), *sorted(_words(" ".join(column.names)))][:60]
        return max(
            0.9 if wanted in text else difflib.SequenceMatcher(None, wanted, text[:80]).ratio()
            for text in texts or [""]
        )

    scored = sorted(((likeness(c), c) for c in columns[:2000]), key=lambda pair: -pair[0])
    return [column for score, column in scored[:5] if score > 0.6]


def _listing(
    cause: str, shown: list[Column], columns: list[Column], pool: bool | None = None
) -> ForwardbuyError:
    numbers = {id(column): position for position, column in enumerate(columns, start=1)}
    lines = [f"  {numbers.get(id(column), ''):>3}  {summary(column)}" for column in shown[:120]]
    if shown[120:]:
        lines.append(f"  and {len(shown) - 120} more; `forwardbuy prices --list` shows all")
    lines.append("Choose one with --series, by its code, name or number.")
    if pool is not None and can_pool(shown):
        lines.append("If they are one item, --pool averages them.")
    elif pool:
        lines.append("--pool joins only rows of one column; add its heading to --series.")
    return SeriesChoiceError("\n".join([f"{cause}:", *lines]))
