"""The printed table of a list of items."""

from forwardbuy.buying.answers import ItemResult
from forwardbuy.buying.writing.wording import Rows, aligned
from forwardbuy.errors import printable


def item_lines(rows: Rows, results: list[ItemResult]) -> str:
    """Return a line for each item, which ends with its error or its notices."""
    notes = ["Notice", *(result.error or " ".join(result.notices) for result in results), ""]
    lines = zip(aligned(rows, trim=False).split("\n"), notes, strict=True)
    return "\n".join(f"{line}  {printable(note, 2000)}".rstrip() for line, note in lines)
