"""How large a file may be. A century of daily quotes is 36,500 rows and about 1 MB."""

from forwardbuy.errors import ForwardbuyError

MOST_BYTES = 30_000_000
MOST_UNPACKED_BYTES = 200_000_000
MOST_ROWS = 500_000
MOST_CELLS = 10_000_000

_REMEDY = "Save just the dates and prices that you need in a new file."


def check_bytes(size: int, unpacked: bool = False) -> None:
    """Refuse a file, or a workbook's unpacked content, that is too large."""
    limit, what = (MOST_UNPACKED_BYTES, "unpacked") if unpacked else (MOST_BYTES, "in size")
    if size > limit:
        raise ForwardbuyError(
            f"The file is over the limit of {limit // 10**6} MB {what}. {_REMEDY}"
        )


def check_shape(rows: int, cells: int) -> None:
    """Refuse too many rows or cells; blanks between filled cells count."""
    for count, limit, what in ((rows, MOST_ROWS, "rows"), (cells, MOST_CELLS, "cells")):
        if count > limit:
            raise ForwardbuyError(
                f"The file spans {count:,} {what}, over the limit of {limit:,}. {_REMEDY}"
            )
