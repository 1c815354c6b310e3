"""The rows of a list or of a file of quantities, with the meanings and doubts of its columns."""

from dataclasses import dataclass, field
from pathlib import Path

from forwardbuy.buying.inputs.guessing.headings import is_our_heading
from forwardbuy.buying.inputs.meanings import (
    FLAG,
    IGNORE,
    IN_DOUBT,
    OF_ITEM,
    PASSED_OVER,
    STATUS,
    UNKNOWN,
    FileKind,
    Heading,
)
from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.files.cells import Cell, Grid, cell_at, listed, quoted
from forwardbuy.files.dates import kind_of
from forwardbuy.files.numbers import is_missing, number

_SAMPLE = 200  # How many filled cells show what a column holds.
SETTLE_DOUBTS = (
    "Say what the columns mean in a setup, which `forwardbuy setup` drafts. For one run, "
    "--column MEANING=HEADING does that too."
)


@dataclass
class Table:
    """A file's rows below its `headings`, in `grid`, with what is known and doubted of them."""

    path: Path
    kind: FileKind
    headings: list[Heading]
    grid: Grid
    content: bytes = field(default=b"", repr=False)
    doubts: list[str] = field(default_factory=list)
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

    def doubt(self, place: int, reason: str) -> None:
        """Put a column in doubt, with a few of its values."""
        text, values = self.headings[place].text, listed(self.sample(place), most=3) or "empty"
        name = quoted(text) if text else f"Column {place + 1}, which has no heading,"
        self.doubts.append(f"{name} ({values}) {reason}")
        self.give(place, IN_DOUBT)

    def _is_plain(self, place: int) -> bool:
        """Tell whether a column is read as its heading or --column says, with nothing guessed."""
        heading = self.headings[place]
        if heading.meaning in (STATUS, FLAG):
            return heading.is_told and not self.sample(place)
        if heading.meaning in (PASSED_OVER, ""):
            return not (heading.text or self.sample(place))
        if heading.is_told or heading.month or heading.meaning in (IGNORE, OF_ITEM):
            return True
        return not heading.text or is_our_heading(heading.text, self.kind)

    def guess_notices(self) -> list[Notice]:
        """Return the one mark of a file that is not plain."""
        places = [at for at in range(len(self.headings)) if not self._is_plain(at)]
        if not places:
            return []
        headings = listed((self.headings[at].text or f"column {at + 1}" for at in places), most=6)
        text = (
            f"It was read by a guess, since nothing settles the meaning of {headings}. Say what "
            "its columns mean in a setup, which `forwardbuy setup` drafts."
        )
        return [Notice(NoticeKind.GUESSED, text)]
