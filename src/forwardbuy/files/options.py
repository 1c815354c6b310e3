"""The answers that a user can give where a file is ambiguous."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

from forwardbuy.errors import ForwardbuyError

CHOICES = {
    "date_order": ("dmy", "mdy", "ymd"),
    "decimal": ("point", "comma"),
    "duplicates": ("first", "last", "mean"),
}


@dataclass(frozen=True)
class ReadOptions:
    """Each is None or False unless the user has set it."""

    series: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    duplicates: str | None = None
    encoding: str | None = None
    pool: bool = False
    weights: str | None = None
    date_column: str | None = None

    def __post_init__(self) -> None:
        for name, allowed in CHOICES.items():
            if (value := getattr(self, name)) not in (None, *allowed):
                raise ForwardbuyError(f"{name} is {value!r}; use one of {', '.join(allowed)}.")
        if self.duplicates and (self.pool or self.weights):
            raise ForwardbuyError(
                "--pool and --weights count every row, so leave out --duplicates."
            )

    @classmethod
    def among(cls, values: Mapping[str, Any]) -> Self:
        """Pick these options out of a command's."""
        return cls(**{each.name: values[each.name] for each in fields(cls)})

    @property
    def decimal_mark(self) -> str | None:
        """The decimal mark itself."""
        return {"point": ".", "comma": ","}.get(self.decimal or "")
