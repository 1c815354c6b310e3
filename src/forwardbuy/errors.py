"""What is shown to users without a traceback."""


class ForwardbuyError(ValueError):
    """Bad input or an impossible request. The message names the cause and the remedy."""


class ForwardbuyWarning(UserWarning):
    """Something that was inferred or left out, which the user should check."""


def printable(text: str, most: int = 60) -> str:
    """Shorten a file's text, and keep its control characters from reaching a terminal."""
    short = text if len(text) <= most else text[: most - 1] + "…"
    return "".join(letter if letter.isprintable() else " " for letter in short)
