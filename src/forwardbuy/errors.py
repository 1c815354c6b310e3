"""What is shown to users without a traceback."""


class ForwardbuyError(ValueError):
    """Bad input or an impossible request. The message names the cause and the remedy."""


class ForwardbuyWarning(UserWarning):
    """Something that was inferred or left out, which the user should check."""
