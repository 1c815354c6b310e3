"""What has changed in the tables since the first release, whose manifests have format 1."""

from fnmatch import fnmatch

_ADDED = (
    "results/*golabi_windows.csv",
    "results/*/after_publication.csv",
    "results/*/break_even.csv",
    "results/*/holding.csv",
    "results/studies/further_readings/*_golabi_window.csv",
)
# The tables that have gained rows or columns, each with the columns that were reworded.
_RESHAPED = {
    "results/*/probes.csv": [],
    "results/*/seeds*.csv": [],
    "results/claims.csv": [],
    "results/diagnoses.csv": ["cause", "diagnosis"],
    "results/headlines.csv": [],
    "results/studies/further_readings*.csv": [],
    "results/studies/readings/*.csv": [],
}


def reworded_columns(path: str) -> list[str] | None:
    """Return the reworded columns of a table that has grown since, or None if it has not."""
    for pattern, columns in _RESHAPED.items():
        if fnmatch(path, pattern):
            return columns
    return None


def is_added(path: str) -> bool:
    """Say whether the first release did not write this table."""
    return any(fnmatch(path, pattern) for pattern in _ADDED)
