"""What a comparison of two runs found, as text and as JSON."""

import json
from dataclasses import asdict, dataclass, field
from typing import Any

from forwardbuy.errors import printable


@dataclass(frozen=True)
class Change:
    """A setting, a fact about the data, or a version, as each run has it."""

    name: str
    a: Any
    b: Any


@dataclass(frozen=True)
class WorstRow:
    """The cell that lies furthest beyond its tolerance."""

    key: str
    column: str
    a: str
    b: str


@dataclass(frozen=True)
class TableDifference:
    """Why a table does not agree, with its worst row if any cells differ."""

    path: str
    reason: str
    worst: WorstRow | None = None


@dataclass
class Comparison:
    """What differs between the runs `a` and `b`. Only `tables` decides whether they agree."""

    a: str
    b: str
    config: list[Change] = field(default_factory=list)
    data: list[Change] = field(default_factory=list)
    versions: list[Change] = field(default_factory=list)
    verdicts_agree: bool = True
    headlines_agree: bool = True
    tables_compared: int = 0
    tables: list[TableDifference] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def agrees(self) -> bool:
        """Whether every table agrees."""
        return not self.tables


def comparison_json(comparison: Comparison) -> str:
    """Return the comparison as a JSON object."""
    return json.dumps({"agrees": comparison.agrees} | asdict(comparison), indent=2)


def _value_words(value: Any) -> str:
    return "none" if value is None or value == "" else printable(str(value), 100)


def comparison_text(comparison: Comparison) -> str:
    """Return what went into the runs, then the verdicts and headlines, and then the tables."""
    lines = [f"A: {comparison.a}", f"B: {comparison.b}", ""]
    inputs = {"Config": comparison.config, "Data": comparison.data, "Versions": comparison.versions}
    for title, changes in inputs.items():
        lines.append(f"{title}:" if changes else f"{title}: the same.")
        lines += [
            f"  {change.name}: {_value_words(change.a)} in A, {_value_words(change.b)} in B"
            for change in changes
        ]
    lines += [
        "",
        f"The verdicts {'agree' if comparison.verdicts_agree else 'differ'}.",
        f"The headlines {'agree' if comparison.headlines_agree else 'differ'}.",
    ]
    for table in comparison.tables:
        lines.append(f"{table.path}: {table.reason}.")
        if row := table.worst:
            lines.append(f"  Worst, at {row.key}: {row.column} is {row.a} in A and {row.b} in B.")
    lines += [*comparison.notes, ""]
    count = comparison.tables_compared
    lines.append(
        f"The runs agree in all {count} tables compared. Figures and reports were not compared."
        if comparison.agrees
        else f"The runs differ in {len(comparison.tables)} of {count} tables."
    )
    return "\n".join(printable(line, 1000) for line in lines)
