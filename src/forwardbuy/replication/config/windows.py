"""The experiment's two windows, and the months that they cover."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Windows

WINDOWS = ("tuning", "evaluation")


def span_of(windows: "Windows", name: str) -> tuple[str, str]:
    """Return the first and last month of a window, or for any other name, of the whole study."""
    if name in WINDOWS:
        first, last = getattr(windows, name)
        return first, last
    return windows.study_start, windows.evaluation[1]
