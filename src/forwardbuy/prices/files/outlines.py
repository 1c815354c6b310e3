"""Give each row of a purchasing report what the report writes only once above it."""

import re
from dataclasses import replace

from forwardbuy.prices.files.cells import Cell, Grid, cell_text
from forwardbuy.prices.files.spellings import month_number, spelling

_TOTAL = re.compile(r"total (?:for )?(.+)", re.IGNORECASE)
_COUNTED = re.compile(r"(.+) \((\d+)\)")
_LINE_FIELD = re.compile(r"[\w ]+[ _]lines?/", re.IGNORECASE)


def flattened(grid: Grid) -> Grid:
    """Return a grid in which every row names its section and its order."""
    grid = _with_orders(grid)
    # A column headed as a name always splits the series; groups do so only on evidence.
    grid = _with_sections(grid, _totalled_sections(grid.rows), "Section name")
    return _with_sections(grid, _counted_groups(grid.rows), "Group")


def _with_orders(grid: Grid) -> Grid:
    """Repeat an order's cells on its further lines, which fill only `Order Lines/...` columns."""
    header = grid.rows[0]
    of_order = [at for at, cell in enumerate(header) if not _LINE_FIELD.match(cell_text(cell))]
    if len(of_order) == len(header):
        return grid
    rows = [header]
    for given in grid.rows[1:]:
        row: list[Cell] = [*given, *[""] * (len(header) - len(given))]
        if len(rows) > 1 and all(row[at] == "" for at in of_order):
            for at in of_order:
                row[at] = rows[-1][at]
        rows.append(row)
    return replace(grid, rows=rows)


def _with_sections(grid: Grid, sections: dict[int, tuple[str, int]], heading: str) -> Grid:
    """Name each row's section in a new first column. `sections` maps starts to names and ends."""
    above = grid.rows[: min(sections, default=0)]
    header = max((at for at, row in enumerate(above) if len(row) > 1), default=None)
    if header is None:
        return grid
    rows: list[list[Cell]] = []
    numbers = []
    enclosing: list[tuple[str, int]] = []
    for position, (row, number) in enumerate(zip(grid.rows, grid.numbers, strict=True)):
        while enclosing and enclosing[-1][1] <= position:
            enclosing.pop()
        if position in sections:
            enclosing.append(sections[position])
            continue
        label = heading if position == header else ": ".join(name for name, _ in enclosing)
        rows.append([label, *row] if len(row) > 1 else row)
        numbers.append(number)
    merged = {
        number: [range(span.start + 1, span.stop + 1) for span in spans]
        for number, spans in grid.merged.items()
    }
    return replace(grid, rows=rows, numbers=numbers, merged=merged)


def _totalled_sections(rows: list[list[Cell]]) -> dict[int, tuple[str, int]]:
    """Find the rows between a lone `Flour` and `Total for Flour`. A period is no section."""
    opened: dict[str, int] = {}
    sections = {}
    for position, row in enumerate(rows):
        first = next((cell for cell in row if cell != ""), "")
        name = cell_text(first)
        if (total := _TOTAL.fullmatch(name)) and total[1] in opened:
            sections[opened.pop(total[1])] = (total[1], position)
        elif row.count("") == len(row) - 1 and not (spelling(first) or month_number(first)):
            opened[name] = position
    return sections


def _counted_groups(rows: list[list[Cell]]) -> dict[int, tuple[str, int]]:
    """Find the six rows below `Flour (6)` and its sums, if every such count is right."""
    starts = {}
    members: list[int] = []
    for position, row in enumerate(rows):
        counted = _COUNTED.fullmatch(cell_text(row[0])) if row else None
        if counted and all(cell == "" or isinstance(cell, float) for cell in row[1:]):
            starts[position] = (counted[1], len(members) + int(counted[2]))
        else:
            members.append(position)
    groups = {}
    for position, (name, count) in starts.items():
        end = members[count - 1] + 1 if 0 < count <= len(members) else 0
        if end <= position or not (end in starts or end == len(rows)):
            return {}
        groups[position] = (name, end)
    return groups
