"""Large tables, written part by part."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path

import pandas as pd
import pyarrow
import pyarrow.parquet


def writing_parts(parts: Iterable[pd.DataFrame], path: Path) -> Iterator[pd.DataFrame]:
    """Pass each part on, once it is written to one Parquet file."""
    with ExitStack() as stack:
        writer = None
        for part in parts:
            table = pyarrow.Table.from_pandas(part, preserve_index=False)
            writer = writer or stack.enter_context(
                pyarrow.parquet.ParquetWriter(path, table.schema, compression="zstd")
            )
            writer.write_table(table)
            yield part
