"""Pick one of a file's series by code, name or number, pool several, or list them."""

import difflib
import re
from collections import Counter, defaultdict
from dataclasses import replace
from functools import lru_cache
from statistics import median

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import MEASURE, NOT_PRICE, PRICE, QUANTITY, Column, plain_name, quoted
from forwardbuy.files.dates import kind_of
from forwardbuy.files.guessing.continuing import are_consecutive, joined, whole_series
from forwardbuy.files.monthly import SeriesChoiceError
from forwardbuy.files.numbers import number, resolve_numbers

_LIST_OF_PARTS = re.compile(r"\b(?:(?:in|ex)clud(?:es|ing)|except|other than)\b.*", re.IGNORECASE)
_REFERENCE = re.compile(r"num|(?:.*[ _])?(?:code|ansi|fips)", re.IGNORECASE)
_SUM = re.compile(r"balance|subtotal", re.IGNORECASE)
_MOST_PRICE_RATIO = 1.2
"""Items with different names whose usual prices lie further apart are not one item."""


@lru_cache(maxsize=100_000)
def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", plain_name(text)))


def summary(column: Column) -> str:
    """Describe a series in one line."""
    return summaries([column])[0]


def summaries(columns: list[Column]) -> list[str]:
    """Describe each series in one line, starting with the names that tell it from the others."""
    bearers = Counter(name for column in columns for name in set(column.names))
    lines = []
    for column in columns:
        names = list(dict.fromkeys(column.names or ["value"]))
        first = next((name for name in names if bearers[name] < len(columns)), names[0])
        names.remove(first)
        names.sort(key=lambda name: (bearers[name], -len(name)))
        others = f": {printable('; '.join(names), 90)}" if names else ""
        sheet = f" [{printable(column.sheet)}]" if column.sheet else ""
        lines.append(printable(first, 90) + others + sheet)
    alike = defaultdict(list)
    for position, line in enumerate(lines):
        alike[line].append(position)
    # Long names may differ only in the part that was cut off.
    for positions in alike.values():
        shared = frozenset.intersection(*(_all_words(columns[at]) for at in positions))
        for at in positions:
            if telling := sorted(_all_words(columns[at]) - shared):
                lines[at] += f" ({printable(' '.join(telling))})"
    return lines


def _all_words(column: Column) -> frozenset[str]:
    return frozenset().union(*map(_name_words, [*column.names, column.sheet]))


@lru_cache(maxsize=100_000)
def _name_words(text: str) -> frozenset[str]:
    """Return a name's words, also those that `_` joins. A code such as PPIACO_PC1 is one word."""
    phrases = " ".join(word for word in re.findall(r"\w+", text) if not word.isupper())
    return _words(text) | _words(phrases.replace("_", " "))


def with_code(columns: list[Column], code: str) -> list[Column]:
    """Return the series that bear exactly this code or name, in any letter case."""
    wanted = plain_name(code)
    return [column for column in columns if wanted in map(plain_name, column.names)]


def choose(columns: list[Column], name: str | None, pool: bool = False) -> tuple[Column, list[str]]:
    """Return the series that `name` means, and a notice if that took any interpretation."""
    matches = columns if name is None else with_code(columns, name)
    if len(matches) == 1:
        whole = whole_series(matches[0], columns, name)
        return joined(whole) if whole[1:] else matches[0], []
    is_numbered = False
    if name is not None:
        if re.fullmatch(r"#?[0-9]{1,6}", name) and 0 < int(name.lstrip("#")) <= len(columns):
            matches, is_numbered = [columns[int(name.lstrip("#")) - 1]], True
        matches = matches or _with_words(columns, name)
        if not matches:
            labelled = [part for column in columns for part in parts(column)]
            matches = with_code(labelled, name) or _with_words(labelled, name)
        if not matches:
            near = _nearest(columns, name)
            cause = f"No series is called {quoted(name)}. The {'nearest' if near else 'file has'}"
            raise _listing(cause, near or columns, columns)
    matches = _monthly_prices(matches)
    whole = matches if is_numbered else whole_series(matches[0], columns, name)
    if whole[1:] and {*map(id, matches)} <= {*map(id, whole)}:
        matches = [joined(whole)]
    elif pool and matches[1:] and _may_continue(matches):
        matches = [joined(matches)]
    if len(matches) > 1 and not (pool and can_pool(matches)):
        subject = "The file has" if name is None else f"{quoted(name)} matches"
        raise _listing(f"{subject} {len(matches)} series", matches, columns, pool)
    column = pooled(matches) if matches[1:] else matches[0]
    if name is not None and matches[1:] and _mixes_items(name, column, matches):
        cause = f"{quoted(name)} matches items with different names and prices, too unlike to pool"
        raise _listing(cause, matches, columns)
    if name is None:
        return column, [f"The prices are those headed {quoted(column.names[0])}."]
    if _is_only_a_part(name, column):
        cause = f"No series is called {quoted(name)}. It is only mentioned in a wider one"
        raise _listing(cause, matches, columns)
    return column, [f"{quoted(name)} was taken to mean {summary(column)}."]


def _may_continue(columns: list[Column]) -> bool:
    """Tell whether tables differ only in their titles and dates, so that the user may join them."""
    return len({plain_name(column.heading) for column in columns}) == 1 and are_consecutive(columns)


def _with_words(columns: list[Column], name: str) -> list[Column]:
    """Return the series that have every word of `name`. A whole name beats a longer one."""
    wanted, start = _words(name), plain_name(name)
    matches = [column for column in columns if wanted and wanted <= _all_words(column)]
    whole = [_words_of_whole_names(column, wanted) for column in matches]
    distinct = set(whole)
    fullest = {words for words in distinct if not any(words < other for other in distinct)}
    matches = [column for column, words in zip(matches, whole, strict=True) if words in fullest]
    # An index that merely lists a metal among its parts is not what its name means.
    return [c for c in matches if any(plain_name(n).startswith(start) for n in c.names)] or matches


def _words_of_whole_names(column: Column, wanted: frozenset[str]) -> frozenset[str]:
    """Return the wanted words that spell out names of a series. A bare `price` names no item."""
    names = [name for name in column.names if not PRICE.fullmatch(name)]
    return frozenset(word for name in names if _words(name) <= wanted for word in _words(name))


def _is_only_a_part(name: str, column: Column) -> bool:
    """Tell whether a series has a word of `name` only among what it includes or leaves out."""
    if _LIST_OF_PARTS.search(name):
        return False
    subjects = [_LIST_OF_PARTS.sub("", text) for text in [*column.names, column.sheet]]
    return bool((_words(name) & _all_words(column)) - _name_words(" ".join(subjects)))


def _mixes_items(name: str, pool: Column, members: list[Column]) -> bool:
    """Tell whether `name` fits several names of pooled series, and their prices differ too."""
    unshared = _words(name) - _all_words(pool)
    prices = defaultdict(list)
    for member in members:
        item = frozenset(plain_name(text) for text in member.names if _name_words(text) & unshared)
        for parsed in filter(None, map(number, member.values)):
            prices[item].append(abs(next(iter(parsed.values.values()))))
    levels = [median(values) for values in prices.values()]
    return bool(levels) and max(levels) > _MOST_PRICE_RATIO * min(levels)


def _monthly_prices(columns: list[Column]) -> list[Column]:
    """Prefer prices to the quantities beside them, and months to quarters and years."""

    def is_monthly(column: Column) -> bool:
        pairs = zip(column.dates, column.values, strict=True)
        return any(kind_of(date) in ("date", "number") and number(value) for date, value in pairs)

    columns = [c for c in columns if not _REFERENCE.fullmatch(c.heading)] or columns
    rest = [c for c in columns if not any(map(_is_quantity_or_sum, _heads(c)))]
    if rest and all(any(map(_is_price, _heads(c))) for c in rest):
        columns = rest
    return list(filter(is_monthly, columns)) or columns


def _is_quantity_or_sum(heading: str) -> bool:
    field = re.sub(r"^[\w ]+ lines/", "", heading, flags=re.IGNORECASE)  # Order Lines/Quantity
    return bool(NOT_PRICE.match(field) or _SUM.fullmatch(field))


def _is_price(heading: str) -> bool:
    return bool(PRICE.search(heading)) or heading.casefold() == "rate"


def _heads(column: Column) -> list[str]:
    """Return what heads a series: its first name too, unless that is one label of a long table."""
    return [column.heading] if column.table.labels else [column.heading, *column.names[:1]]


def _nearest(columns: list[Column], name: str) -> list[Column]:
    wanted = plain_name(name)

    def likeness(column: Column) -> float:
        texts = [*map(plain_name, column.names), *sorted(_words(" ".join(column.names)))][:60]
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
    described = zip(shown[:120], summaries(shown), strict=False)
    lines = [f"  {numbers.get(id(column), ''):>3}  {line}" for column, line in described]
    if shown[120:]:
        lines.append(f"  and {len(shown) - 120} more; `forwardbuy prices --list` shows all")
    lines.append("Choose one with --series, by its code, name or number.")
    if pool is not None and (can_pool(shown) or _may_continue(shown)):
        lines.append("If they are one item, --pool averages them.")
    elif pool:
        lines.append("--pool joins only rows of one column; add its heading to --series.")
    return SeriesChoiceError("\n".join([f"{cause}:", *lines]))


def parts(column: Column) -> list[Column]:
    """Return a series' rows for each of the labels that it spans."""
    return [
        replace(column.rows(rows), names=[label, *column.names])
        for labels in _unlike(column).values()
        for label, rows in labels.items()
    ]


def _unlike(column: Column) -> dict[str, dict[str, list[int]]]:
    """Return the entries under each label, for the text columns in which they differ."""
    differing = {}
    for heading, labels in column.table.labels.items():
        rows, spelt = defaultdict(list), dict[str, str]()
        for entry, position in enumerate(column.positions):
            if label := labels[position]:
                rows[spelt.setdefault(plain_name(label), label)].append(entry)
        count = sum(map(len, rows.values()))
        is_serial = len(rows) == count and all(any(map(str.isdigit, label)) for label in rows)
        # Order numbers and occasional remarks do not make rows unlike.
        if len(rows) > 1 and 2 * count > len(column.positions) and not (is_serial and count > 3):
            differing[heading] = dict(rows)
    return differing


def can_pool(columns: list[Column]) -> bool:
    """Tell whether series are different rows of one column."""
    return len({(id(column.table), column.heading) for column in columns}) == 1


def pooled(columns: list[Column]) -> Column:
    """Join different rows of one column, under the names that they share."""
    entries = {
        position: entry
        for c in columns
        for position, *entry in zip(c.positions, c.dates, c.values, c.numbers, strict=True)
    }
    positions = sorted(entries)
    dates, values, numbers = map(list, zip(*(entries[p] for p in positions), strict=True))
    names = [name for name in columns[0].names if all(name in c.names for c in columns)]
    column = replace(
        columns[0], names=names, dates=dates, values=values, numbers=numbers, positions=positions
    )
    for heading, labels in _unlike(column).items():
        if MEASURE.search(heading.replace("_", " ")):
            raise ForwardbuyError(
                f"Rows that differ in {_listed(heading, labels)} cannot be pooled. Add one of "
                "these to --series, or convert the prices."
            )
    return column


def _listed(heading: str, labels: dict[str, list[int]]) -> str:
    more = f" and {len(labels) - 3} more" if len(labels) > 3 else ""
    examples = ", ".join(quoted(printable(label, 30)) for label in list(labels)[:3])
    return f"{quoted(heading)} ({examples}{more})"


def pooling_notices(column: Column) -> list[str]:
    """Say in what the rows of one series differ."""
    # Columns with few labels, such as suppliers, say more than those of order numbers.
    unlike = sorted(_unlike(column).items(), key=lambda pair: len(pair[1]))
    if not unlike:
        return []
    listed = " and ".join(_listed(*pair) for pair in unlike[:2])
    more = f" and {len(unlike) - 2} more of the columns" if unlike[2:] else ""
    return [f"Rows that differ in {listed}{more} were pooled. --series picks one."]


def weighting_offer(column: Column) -> list[str]:
    """Name a column of quantities, if there is one."""
    return [
        f"The means are plain ones. --weights {quoted(name)} weights them by quantity."
        for name in column.table.amounts
        if name != column.heading and QUANTITY.match(name)
    ][:1]


def quantities(column: Column, name: str, decimal: str | None) -> tuple[list[float], list[str]]:
    """Return the weight of each entry, from the column headed `name`, and notices."""
    others = {plain_name(h): h for h in column.table.amounts if h != column.heading}
    if (heading := others.get(plain_name(name))) is None:
        listed = ", ".join(map(quoted, list(others.values())[:10])) or "none"
        raise ForwardbuyError(
            f"--weights needs the heading of a column of quantities beside the prices, and "
            f"{quoted(name)} is not one. The other columns of numbers: {listed}."
        )
    cells = [column.table.amounts[heading][position] for position in column.positions]
    remedy = "Correct it, or leave out --weights."
    if "" in cells:
        raise ForwardbuyError(
            f"{quoted(heading)} is empty in {column.place(cells.index(''))}. {remedy}"
        )
    weights, notices = resolve_numbers(replace(column, values=cells), decimal)
    if (least := min(weights)) < 0 or not any(weights):
        place = column.place(weights.index(least))
        raise ForwardbuyError(f"{quoted(heading)} is {least:g} in {place}. {remedy}")
    return weights, [*notices, f"Each month's mean is weighted by {quoted(heading)}."]
