"""The tables of the series as read, and of where each came from."""

from forwardbuy.replication.tables.columns import MONTH, NUMBER, TEXT, one_of, ordered
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.shared_columns import MONTH_COLUMN

SOURCES = Table(
    "sources/sources.csv",
    "series",
    {
        "series": TEXT("", order=ordered("deflator", "wti", "aluminium")),
        "origin": one_of("file", "download", "snapshot", "missing"),
        "route": TEXT.or_empty("An address or a file name"),
        "sha256": TEXT.or_empty("Of the file"),
        "first last": MONTH.or_empty("The months that the file covers"),
        "fingerprint": TEXT.or_empty("Of the study span's values"),
        "notice": TEXT.or_empty("What to check or do"),
    },
)

SERIES = Table(
    "sources/<series>.csv",
    "month",
    MONTH_COLUMN | {"price": NUMBER.or_empty("As read, in the provider's unit")},
    note="No rows if the series is missing.",
    may_be_empty=True,
)
