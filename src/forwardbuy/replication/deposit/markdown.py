"""Put a user's text into Markdown so that it stays text."""

import re
import shlex


def _one_line(value: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in value)


def text(value: str) -> str:
    """Return words for a sentence or a table's cell."""
    return re.sub(r"([\\`*_\[\]<>|&#!~$@:])", r"\\\1", _one_line(value))


def code(value: str) -> str:
    """Return a name for a sentence or a table's cell: as code, unless it could end the span."""
    return text(value) if re.search(r"[`|]", value) else f"`{_one_line(value)}`"


def argument(value: str) -> str:
    """Return one word of a shell command in an indented block."""
    return re.sub(r"(\r\n?|\n)", r"\1    ", shlex.quote(value))
