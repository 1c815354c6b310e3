"""Large tables, written part by part."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path

import pandas as pd
import pyarrow
import pyarrow.parquet


def writing_parts(parts: Iterable[pd.DataFrame], path: Path) -> Iterator[pd.DataFrame]:
    """Pass each part on, once it is written. The Parquet file appears after the last part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as stream:
            with ExitStack() as stack:
                writer = None
                for part in parts:
                    table = pyarrow.Table.from_pandas(part, preserve_index=False)
                    writer = writer or stack.enter_context(
                        pyarrow.parquet.ParquetWriter(stream, table.schema, compression="zstd")
                    )
                    writer.write_table(table)
                    yield part
            stream.flush()
            os.fsync(stream.fileno())
        if writer:
            partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
