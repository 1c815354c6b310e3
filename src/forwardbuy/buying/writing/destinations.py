"""Check the names of the files to write, and write a single table."""

from pathlib import Path

import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.tables import write_table

# Any other ending, such as .txt or a date, promises nothing.
_FORMATS = (
    ".csv .tsv .xlsx .xlsm .xlsb .xls .ods .numbers .json .jsonl .xml .yaml .yml .parquet .feather "
    ".arrow .h5 .pkl .db .sqlite .html .htm .pdf .doc .docx .odt .rtf .ppt .pptx .md .tex .png "
    ".jpg .jpeg .svg .zip .gz .bz2 .xz .zst"
)


def write_sheet(title: str, table: pd.DataFrame, path: str) -> None:
    """Write one table, as a workbook if its name says so and else as CSV."""
    if not path.lower().endswith(".xlsx"):
        return write_table(table, path)
    from forwardbuy.buying.writing.workbook import write_workbook

    amounts = table.select_dtypes("number").abs().max()
    return write_workbook(
        {title: table},
        path,
        {name: "#,##0.00" if most >= 10 else "0.0000" for name, most in amounts.items()},
    )


def check_format(option: str, path: str | None, *suffixes: str) -> None:
    """Refuse a name that promises a format other than those of `suffixes`."""
    suffix = Path(path or "").suffix.lower()
    if suffix in _FORMATS.split() and suffix not in suffixes:
        raise ForwardbuyError(
            f"{option} cannot write a {suffix} file. End the name in {' or '.join(suffixes)}."
        )


def check_destinations(outputs: list[str | None], inputs: list[str | None]) -> None:
    """Refuse to write over an input, or twice to one file."""
    taken = {Path(path).resolve() for path in inputs if path}
    for path in filter(None, outputs):
        if (place := Path(path).resolve()).is_dir():
            raise ForwardbuyError(f"{path} is a folder. Choose another name.")
        if place in taken:
            raise ForwardbuyError(
                f"{path} is in use here, as an input or another output. Choose another name."
            )
        taken.add(place)
