"""The error that is shown to users without a traceback."""


class ForwardbuyError(ValueError):
    """Bad input or an impossible request. The message names the cause and the remedy."""
