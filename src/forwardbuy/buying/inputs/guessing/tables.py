"""The rows of a list or of a file of quantities, with the meanings and doubts of its columns."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from forwardbuy.buying.inputs.guessing.column_options import ColumnOption
from forwardbuy.buying.inputs.meanings import (
    IN_DOUBT,
    PASSED_OVER,
    UNKNOWN,
    FileKind,
    Heading,
)
from forwardbuy.buying.notices import Notice
from forwardbuy.files.cells import Cell, Grid, cell_at, cell_text, quoted
from forwardbuy.files.dates import kind_of
from forwardbuy.files.numbers import is_missing, number

_SAMPLE = 200  # How many filled cells show what a column holds.
_NOT_SET = re.compile(r"(?i)-?|no?|f|false|nein|0+([.,]0+)?")


class Doubt(NamedTuple):
    """Why a file cannot be used yet, and the option that would settle it, if one would."""

    text: str
    option: ColumnOption | None = None


@dataclass
class Table:
    """A file's rows below its `headings`, in `grid`, with what is known and doubted of them."""

    path: Path
    kind: FileKind
    headings: list[Heading]
    grid: Grid
    content: bytes = field(default=b"", repr=False)
    doubts: list[Doubt] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def places(self, *meanings: str) -> list[int]:
        """Return where the columns with these meanings are, apart from months across."""
        return [
            place
            for place, heading in enumerate(self.headings)
            if heading.meaning in meanings and not heading.month
        ]

    def place(self, meaning: str) -> int | None:
        """Return where the column with a meaning is, if there is one."""
        return next(iter(self.places(meaning)), None)

    def unknown(self) -> list[int]:
        """Return where the columns are that have no meaning yet, and no heading in the table."""
        return [at for at in self.places(PASSED_OVER, "") if self.headings[at].rank == UNKNOWN]

    def cells(self, place: int) -> list[Cell]:
        """Return a column's cell in every row."""
        return [cell_at(row, place) for row in self.grid.rows]

    @property
    def months(self) -> dict[int, str]:
        """The month of each column, by its place, if the months run across."""
        return {at: str(heading.month) for at, heading in enumerate(self.headings) if heading.month}

    @property
    def width(self) -> int:
        """How many columns there are up to the last heading."""
        return max((at + 1 for at, heading in enumerate(self.headings) if heading.text), default=0)

    def named(self, place: int) -> str:
        """Return a column's heading for use in a message."""
        return quoted(self.headings[place].text or f"column {place + 1}")

    @property
    def passed_over(self) -> list[str]:
        """The headings of the columns that are not used, unless the buyer said to ignore them."""
        return [self.headings[place].text for place in self.places(PASSED_OVER)]

    def sample(self, place: int) -> list[Cell]:
        """Return a column's first filled cells."""
        filled = []
        for row in self.grid.rows:
            if not is_missing(cell := cell_at(row, place)):
                filled.append(cell)
            if len(filled) == _SAMPLE:
                break
        return filled

    def holds_dates(self, place: int) -> bool:
        """Tell whether most of a column's filled cells are dates."""
        sample = self.sample(place)
        return 2 * sum(kind_of(cell) == "date" for cell in sample) > len(sample)

    def holds_numbers(self, place: int) -> bool:
        """Tell whether at least half of a column's filled cells are numbers, and no dates."""
        sample = self.sample(place)
        count = sum(bool(number(cell)) for cell in sample)
        return count > 0 and 2 * count >= len(sample) and not self.holds_dates(place)

    def give(self, place: int, meaning: str) -> None:
        """Change a column's meaning."""
        self.headings[place] = self.headings[place]._replace(meaning=meaning)

    def doubt(self, place: int, reason: str, suggested: str | None) -> None:
        """Put a column in doubt, with the meaning that --column might give it."""
        text, sample = self.headings[place].text, self.sample(place)
        name = quoted(text) if text else f"Column {place + 1}, which has no heading,"
        example = f"such as {quoted(sample[0])}" if sample else "empty"
        option = ColumnOption(suggested, text) if suggested and text else None
        self.doubts.append(Doubt(f"{name} ({example}) {reason}", option))
        self.give(place, IN_DOUBT)


def is_set(cell: Cell) -> bool:
    """Tell whether a cell under a FLAG is set: anything is, but a blank or a way to say no."""
    return not _NOT_SET.fullmatch(cell_text(cell))
