"""How two tables differ: in columns, in rows, and in cells beyond their columns' tolerances."""

import math
import re
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forwardbuy.replication.tables.declaration import TEXT, Column, Table, Tolerance
from forwardbuy.replication.tables.reader import Places, cell_words, key_places, key_words

_NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")


def _text_excess(ours: str, theirs: str, tolerance: Tolerance) -> float:
    """Compare the words exactly, and the numbers among them within the tolerance."""
    if _NUMBER.split(ours) != _NUMBER.split(theirs):
        return math.inf
    return float(tolerance.excess(_NUMBER.findall(ours), _NUMBER.findall(theirs)).max(initial=0))


def column_excess(
    ours: pd.Series, theirs: pd.Series, column: Column, slack: float = 0.0, margin: float = 0.0
) -> NDArray[np.float64]:
    """Return each cell's gap as a multiple of its tolerance. Above 1, the cells differ.

    `slack` and `margin` are further relative and absolute tolerances, for what a solver computed.
    """
    tolerance = column.tolerance
    if tolerance is None:
        return np.where(ours.to_numpy() == theirs.to_numpy(), 0.0, np.inf)
    if column.type is str:
        return np.array([_text_excess(a, b, tolerance) for a, b in zip(ours, theirs, strict=True)])
    if slack and len(sizes := theirs[np.isfinite(theirs)].abs()):
        # A solver's zero is small beside the rest of its column, and is not exact.
        margin += slack * 1e-3 * sizes.mean()
    return Tolerance(tolerance.relative + slack, tolerance.absolute + margin).excess(ours, theirs)


class Cell(NamedTuple):
    """A cell in which two tables differ: its row in ours, its column, and the two values."""

    row: int
    column: str
    ours: Any
    theirs: Any


@dataclass(frozen=True)
class Side:
    """One of two tables. `places` ranks its rows among the keys of both.

    `paired_rows` are the positions of the rows that the other table has too, in key order.
    """

    table: pd.DataFrame
    places: Places
    paired_rows: Places
    lone_columns: list[str]

    @property
    def lone_rows(self) -> Places:
        """The positions of the rows that only this table has."""
        return np.delete(np.arange(len(self.table)), self.paired_rows)


class Difference:
    """Two tables in key order, with their rows paired by key.

    `excess` has the `column_excess` of each cell that both have, with a row for each pair.
    """

    def __init__(
        self,
        ours: pd.DataFrame,
        theirs: pd.DataFrame,
        declared: Table,
        slack: float = 0.0,
        margin: float = 0.0,
    ) -> None:
        self.keys, columns = declared.keys, declared.columns_for([*ours, *theirs])
        both = pd.concat([ours[self.keys], theirs[self.keys]], ignore_index=True)
        our_places, their_places = np.split(key_places(both, self.keys, columns), [len(ours)])
        _, our_rows, their_rows = np.intersect1d(our_places, their_places, return_indices=True)
        self.ours = Side(ours, our_places, our_rows, [n for n in ours if n not in theirs])
        self.theirs = Side(theirs, their_places, their_rows, [n for n in theirs if n not in ours])
        ours, theirs = ours.take(our_rows), theirs.take(their_rows)
        self.excess = pd.DataFrame(
            {
                name: column_excess(
                    ours[name], theirs[name], columns.get(name, TEXT), slack, margin
                )
                for name in ours
                if name in theirs and name not in self.keys
            },
            index=range(len(our_rows)),
        )

    @property
    def differing_rows(self) -> int:
        """The number of paired rows in which a cell differs."""
        return int((self.excess > 1).any(axis=1).sum())

    @property
    def differing_columns(self) -> list[str]:
        """The columns in which a cell differs."""
        return [name for name in self.excess if (self.excess[name] > 1).any()]

    def _highest_cell(self, scores: pd.DataFrame) -> Cell | None:
        if not self.differing_rows:
            return None
        pair, place = divmod(int(scores.to_numpy().argmax()), scores.shape[1])
        name = scores.columns[place]
        our_row, their_row = int(self.ours.paired_rows[pair]), int(self.theirs.paired_rows[pair])
        values = self.ours.table[name].iloc[our_row], self.theirs.table[name].iloc[their_row]
        return Cell(our_row, name, *values)

    def first_cell(self) -> Cell | None:
        """Return the first cell that differs, if any does."""
        return self._highest_cell(self.excess > 1)

    def worst_cell(self) -> Cell | None:
        """Return the cell that lies furthest beyond its tolerance, if any does."""
        return self._highest_cell(self.excess)

    def first_fault(self) -> str | None:
        """Word the first way in which our table is wrong if theirs is right, or return None."""
        sides = {"missing": self.theirs, "not expected": self.ours}
        for state, side in sides.items():
            # A table without rows need not have all its columns.
            if side.lone_columns and len(side.paired_rows):
                return f"the column {side.lone_columns[0]} is {state}"
        faults_by_place = {}
        for state, side in sides.items():
            for row in side.lone_rows[:1]:
                key = key_words(side.table, row, self.keys)
                faults_by_place[side.places[row]] = f"the row for {key} is {state}"
        if cell := self.first_cell():
            faults_by_place[self.ours.places[cell.row]] = (
                f"at {key_words(self.ours.table, cell.row, self.keys)}, {cell.column} is "
                f"{cell_words(cell.ours)} and should be {cell_words(cell.theirs)}"
            )
        return faults_by_place[min(faults_by_place)] if faults_by_place else None
