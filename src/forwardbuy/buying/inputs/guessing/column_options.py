"""The option `--column MEANING=HEADING`."""

import shlex
from collections.abc import Iterable
from typing import NamedTuple

from forwardbuy.buying.inputs import meanings
from forwardbuy.buying.inputs.meanings import HEADINGS, FileKind, key_of
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import quoted

_SHARED = (
    meanings.ITEM,
    meanings.DESCRIPTION,
    meanings.UNIT,
    meanings.SITE,
    meanings.STATUS,
    meanings.FLAG,
)
_OF_QUANTITIES = (
    meanings.DUE,
    meanings.QUANTITY,
    meanings.OPEN,
    meanings.RECEIVED,
    meanings.PERCENT_RECEIVED,
    meanings.PAST_DUE,
)


class ColumnOption(NamedTuple):
    """The meaning that the buyer gives to a heading."""

    meaning: str
    heading: str

    def fits(self, text: str, kind: FileKind) -> bool:
        """Tell whether it is about this heading, in a file that can have its meaning."""
        return self.meaning in meanings_of(kind) and key_of(text) == key_of(self.heading)

    def __str__(self) -> str:
        """Return the option as it is typed in a shell."""
        heading = " ".join("".join(c if c.isprintable() else " " for c in self.heading).split())
        return "--column " + shlex.quote(f"{written(self.meaning)}={heading}")


def meanings_of(kind: FileKind) -> list[str]:
    """Return the meanings that a buyer can give in a kind of file."""
    of_list = (*HEADINGS, meanings.LEAD_DAYS, *meanings.DETAILS)
    particular = of_list if kind is FileKind.LIST else _OF_QUANTITIES
    return list(dict.fromkeys([*particular, *_SHARED, meanings.IGNORE]))


def written(meaning: str) -> str:
    """Return a meaning as a buyer writes it."""
    if meaning in HEADINGS and meaning != meanings.ITEM:
        return HEADINGS[meaning]
    return meaning.replace("_", "-")


def listed_meanings(kind: FileKind) -> str:
    """Return a sentence that lists the meanings in a kind of file."""
    where = "a list" if kind is FileKind.LIST else "a file of quantities"
    return f"The meanings in {where} are {', '.join(map(written, meanings_of(kind)))}."


def parse_columns(texts: Iterable[str]) -> list[ColumnOption]:
    """Read each MEANING=HEADING."""
    known = {key_of(written(name)): name for kind in FileKind for name in meanings_of(kind)}
    options = []
    for text in texts:
        meaning, _, heading = text.partition("=")
        if key_of(meaning) not in known or not heading.strip():
            raise ForwardbuyError(
                f"--column {quoted(text)} is not a known meaning, then =, then a heading. "
                f"{listed_meanings(FileKind.DEMAND)} {listed_meanings(FileKind.LIST)}"
            )
        options.append(ColumnOption(known[key_of(meaning)], heading.strip()))
    return list(dict.fromkeys(options))
