"""Turn a failure that nobody foresaw into a refusal. Its text may quote a key, so is dropped."""

from collections.abc import Iterator
from contextlib import contextmanager

from forwardbuy.errors import ForwardbuyError


def unforeseen(error: Exception) -> ForwardbuyError:
    """Return a refusal that names only the kind of error."""
    return ForwardbuyError(f"it failed unexpectedly ({type(error).__name__})")


@contextmanager
def any_failure_as_refusal() -> Iterator[None]:
    """Let nothing that goes wrong with one download keep the next from being tried."""
    try:
        yield
    except ForwardbuyError:
        raise
    except Exception as error:
        raise unforeseen(error) from None
