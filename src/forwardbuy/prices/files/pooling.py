"""Take the rows of a long table by a label, or together, and weight them."""

from collections import defaultdict
from dataclasses import replace

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.prices.files import headings
from forwardbuy.prices.files.cells import Column, quoted
from forwardbuy.prices.files.numbers import resolve_numbers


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
                rows[spelt.setdefault(label.casefold(), label)].append(entry)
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
        if headings.MEASURE.search(heading.replace("_", " ")):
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
        if name != column.heading and headings.QUANTITY.match(name)
    ][:1]


def quantities(column: Column, name: str, decimal: str | None) -> tuple[list[float], list[str]]:
    """Return the weight of each entry, from the column headed `name`, and notices."""
    others = {h.casefold(): h for h in column.table.amounts if h != column.heading}
    if (heading := others.get(" ".join(name.casefold().split()))) is None:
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
