"""Choose, on evidence, the column that dates each table of a grid."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from forwardbuy.files.cells import (
    DATE,
    EVENT,
    IDENTIFIER,
    ITEM,
    PERIOD,
    PRICE,
    Cell,
    Grid,
    UndatedError,
    cell_at,
    cell_text,
    plain_name,
    quoted,
)
from forwardbuy.files.dates import (
    ORDERS,
    WEEKS_AS_MONTHS,
    are_weeks_as_months,
    first_year,
    kind_of,
    month_number,
    spelling,
)
from forwardbuy.files.guessing.years import with_joined_dates
from forwardbuy.files.numbers import number

_SPELT_OUT, _NUMERIC = ("date", "quarterly"), ("number", "annual")
_WEEK = re.compile(r"\d{4}-?w\d\d", re.IGNORECASE)
_LONG_TABLE = 12
_ROWS_OF_AN_ITEM = 6


@dataclass
class Candidate:
    """A column that looks like dates, and the evidence for and against it."""

    position: int
    heading: str
    variety: int
    is_code: bool
    is_one_month: bool
    is_week: bool
    has_days: bool

    @property
    def is_plausible(self) -> bool:
        """Whether it could be the dates of a history."""
        return not (self.is_code or self.is_one_month)


@dataclass
class Block:
    """A table: the position of its dates and of its other columns, and how they were chosen."""

    date: int
    members: list[int]
    notices: list[str] = field(default_factory=list)


def dated_blocks(grid: Grid, date_column: str | None) -> tuple[Grid, list[Block]]:
    """Return the grid, with year and month joined if they are its dates, and its tables."""
    candidates = _candidates(grid, _SPELT_OUT)
    # Beside months, 2010/11 and 2011/12 are marketing years.
    full_dates = [c for c in candidates if not _are_spans(_sample(grid, c.position))]
    try:
        joined = with_joined_dates(grid)
    except UndatedError:
        if date_column is None and not any(c.is_plausible for c in full_dates):
            raise
        joined = None
    if joined:
        candidates = full_dates
    if date_column is not None:
        return _named_blocks(grid, joined, candidates, date_column)
    if not any(c.is_plausible and not c.is_week for c in candidates):
        if joined and not any(c.is_plausible for c in candidates):
            grid, joined = joined, None
            candidates = _candidates(grid, _SPELT_OUT)
        elif candidates:
            numeric = _candidates(grid, _NUMERIC)
            candidates += [c for c in numeric if c.has_days and DATE.search(c.heading)]
    candidates = candidates or _numeric_dates(grid)
    if candidates and all(c.is_code and c.is_one_month for c in candidates):
        raise UndatedError(
            f"The column headed {quoted(candidates[0].heading)} looks like codes: as dates, it "
            "would put each item into one month. Add a column of dates, or name this one with "
            "--date-column."
        )
    tables = _tables(grid, candidates)
    blocks = []
    for rivals, members in tables:
        chosen = _best(rivals, members)
        if are_weeks_as_months(chosen.heading, _sample(grid, chosen.position)):
            raise UndatedError(f"The column headed {quoted(chosen.heading)} {WEEKS_AS_MONTHS}")
        others = [c.heading for c in candidates if c is not chosen and c.is_plausible]
        if joined:
            others.append(_heading(joined, 0))
        codes = [c.position for c in rivals if c.is_code and c is not chosen]
        block = Block(chosen.position, sorted(members + codes))
        if chosen.heading and (candidates[1:] or joined):
            block.notices.append(_notice(chosen.heading, others))
        blocks.append(block)
    return grid, blocks


def _are_spans(cells: list[Cell]) -> bool:
    return all(first_year(cell) for cell in cells if kind_of(cell) in _SPELT_OUT)


def _notice(heading: str, others: list[str]) -> str:
    choices = _listed([other for other in others if other != heading])
    offer = f" --date-column chooses another: {choices}." if choices else ""
    return f"The dates are those headed {quoted(heading)}.{offer}"


def _listed(texts: list[str]) -> str:
    return ", ".join(map(quoted, list(dict.fromkeys(filter(None, texts)))[:8]))


def _named_blocks(
    grid: Grid, joined: Grid | None, spelt_out: list[Candidate], date_column: str
) -> tuple[Grid, list[Block]]:
    """Date the rows by the column that the user names. A table set apart keeps its dates."""
    wanted = plain_name(date_column)
    numeric = [c for c in _candidates(grid, ("number",)) if not PRICE.search(c.heading)]
    named = [c for c in spelt_out + numeric if plain_name(c.heading) == wanted]
    joined_heading = _heading(joined, 0) if joined else ""
    if joined and not named and f" {wanted} " in f" {plain_name(joined_heading)} ":
        grid, spelt_out, numeric = joined, _candidates(joined, _SPELT_OUT), []
        named = spelt_out[:1]
    numeric = [c for c in numeric if c in named or EVENT.search(c.heading)]
    if not named:
        choices = [c.heading for c in spelt_out + numeric or _numeric_dates(grid)]
        if not (choices or joined):
            return grid, []
        listed = _listed([*choices, joined_heading])
        remedy = f"Give --date-column one of {listed}" if listed else "Give the dates a heading"
        raise UndatedError(
            f"No column of dates is headed {quoted(date_column)}. {remedy}, or leave the option "
            "out."
        )
    blocks: list[Block] = []
    for rivals, members in _tables(grid, spelt_out + numeric, named):
        chosen = _best([c for c in rivals if c in named] or rivals, members)
        codes = [c.position for c in rivals if c.is_code and c is not chosen]
        blocks.append(Block(chosen.position, sorted(members + codes)))
    return grid, blocks


def _sample(grid: Grid, position: int) -> list[Cell]:
    """Return a column's filled cells: of a long one, both ends and an even spread."""
    rows = grid.rows
    if len(rows) > 600:
        rows = rows[:200] + rows[200 : -200 : len(rows) // 200] + rows[-200:]
    return [cell for row in rows if (cell := cell_at(row, position)) != ""]


def _candidates(grid: Grid, kinds: tuple[str, ...]) -> list[Candidate]:
    """Return the columns that are mostly dates of these kinds, titles and footnotes aside."""
    counts = {}
    for position in range(max(map(len, grid.rows))):
        dated = [at for at, cell in enumerate(_sample(grid, position)) if kind_of(cell) in kinds]
        if dated and len(dated) > (dated[-1] - dated[0]) / 2:
            counts[position] = len(dated)
    # A lone date in a title does not make a column of dates.
    positions = [position for position, count in counts.items() if count > 2] or [
        at for at in counts if sum(map(bool, map(number, _sample(grid, at)))) <= counts[at]
    ]
    return [_weighed(grid, position) for position in positions]


def _heading(grid: Grid, position: int) -> str:
    """Return the last text above a column's run of dates."""
    cells = [cell_at(row, position) for row in grid.rows[:300] if len(row) > 1]
    heading = ""
    for cell, following in pairwise([*(cell for cell in cells if cell != ""), None]):
        if not spelling(cell or ""):
            heading = " ".join(cell_text(cell or "").split())
        elif following is None or spelling(following):
            break
    return heading


def _weighed(grid: Grid, position: int) -> Candidate:
    """Gather the evidence on one column."""
    heading = _heading(grid, position)
    dates = [(cell, date.meanings) for cell in _sample(grid, position) if (date := spelling(cell))]
    days = [day for _, meanings in dates for day in meanings.values()]
    variety = len({cell for cell, _ in dates})
    repeats = 2 * variety <= len(dates)
    has_short_years = bool(days) and all(year < 100 for year, _, _ in days)
    is_code = (
        not EVENT.search(heading)
        and all(isinstance(cell, str) and not re.search("[A-Za-z]", cell) for cell, _ in dates)
        and repeats
        and (has_short_years or bool(ITEM.search(heading)))
    )
    months = [{m[order][:2] for _, m in dates if order in m} for order in ORDERS]
    is_crowded = max(map(len, months)) == 1 and repeats and len(dates) > _LONG_TABLE
    is_one_month = variety == 1 or is_crowded or (is_code and _follows_labels(grid, position))
    has_days = any(day for _, _, day in days)
    is_week = any(_WEEK.fullmatch(cell_text(cell)) for cell, _ in dates) or (
        not has_days and heading.casefold().startswith("week")
    )
    return Candidate(
        position, heading, variety, is_code, is_one_month, is_week, has_days and not is_week
    )


def _follows_labels(grid: Grid, position: int) -> bool:
    """Tell whether all the many rows of each item have one cell here, as they have one code."""
    rows = [row for row in grid.rows[:600] if spelling(cell_at(row, position))]
    for at in range(max(map(len, rows), default=0)):
        pairs = {(cell_at(row, at), row[position]) for row in rows}
        labels = {label for label, _ in pairs}
        are_names = not any(number(c) or spelling(c) or month_number(c) for c in labels)
        if are_names and len(pairs) == len(labels) <= len(rows) / _ROWS_OF_AN_ITEM:
            return True
    return False


def _best(rivals: list[Candidate], members: list[int]) -> Candidate:
    """Prefer real dates, then days to weeks, then dates before the values, then the most varied."""
    has_full_dates = any(c.has_days and c.is_plausible for c in rivals)
    return max(
        rivals,
        key=lambda c: (
            c.is_plausible,
            not c.is_code,
            not (c.is_week and has_full_dates),
            c.position < max(members, default=0),
            c.variety,
        ),
    )


def _tables(
    grid: Grid, candidates: list[Candidate], named: list[Candidate] | None = None
) -> list[tuple[list[Candidate], list[int]]]:
    """Return each table's rival dates and other columns. Dates after numbers start a new table."""
    by_position = {c.position: c for c in candidates}
    width = max(map(len, grid.rows)) if candidates else 0
    numeric = {
        at for at in range(width) if at not in by_position and any(map(number, _sample(grid, at)))
    }
    runs: list[tuple[list[Candidate], list[int]]] = [([], [])]
    for position in range(width):
        rivals, members = runs[-1]
        if position not in by_position:
            members.append(position)
        elif rivals and any(at in numeric and at > rivals[0].position for at in members):
            runs.append(([by_position[position]], []))
        else:
            rivals.append(by_position[position])

    def is_dated(rivals: list[Candidate]) -> bool:
        return any(c in named if named else c.is_plausible for c in rivals)

    tables = runs[:1] if candidates else []
    for rivals, members in runs[1:]:
        last_rivals, last_members = tables[-1]
        is_set_apart = not _sample(grid, rivals[0].position - 1)
        if numeric.intersection(members) and (
            is_set_apart or (is_dated(rivals) and is_dated(last_rivals))
        ):
            tables.append((rivals, members))
        else:
            last_rivals += rivals
            last_members += members
    return tables


def _numeric_dates(grid: Grid) -> list[Candidate]:
    """Find dates such as 201201 or 40909, which look like prices, by their heading or order."""
    ordered = []
    for candidate in _candidates(grid, _NUMERIC):
        cells = _sample(grid, candidate.position)
        if any(PERIOD.search(cell) for cell in cells[:20] if isinstance(cell, str)):
            return [candidate]
        heading = candidate.heading
        if IDENTIFIER.search(heading) or PRICE.search(heading):
            continue
        values = [parsed.values.get(".", 0) for cell in cells if (parsed := number(cell))]
        is_calendar = all(180_000 < value < 220_000 or value > 1.8e7 for value in values)
        if is_calendar or values in (sorted(values), sorted(values, reverse=True)):
            ordered.append(candidate)
    if not any(kind_of(cell) == "annual" for c in ordered for cell in _sample(grid, c.position)):
        _refuse_undated(grid)
    return ordered[:1]


def _refuse_undated(grid: Grid) -> None:
    """Do not take other numbers for dates where a column is headed as the dates."""
    for top, (head, row) in enumerate(pairwise(grid.rows[:60])):
        for at, cell in enumerate(head if len(head) > 1 and not any(map(number, head)) else []):
            is_undated = any(map(number, row)) and not any(map(spelling, _sample(grid, at)))
            if DATE.search(cell_text(cell)) and is_undated:
                raise UndatedError(
                    f"The column headed {quoted(cell)} holds no dates: row "
                    f"{grid.numbers[top + 1]} has {quoted(cell_at(row, at))}. Export it again "
                    "with dates such as 2012-01-15."
                )
