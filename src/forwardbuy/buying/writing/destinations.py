"""Check the names of the files to write, keep what they would replace, and write one table."""

import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.csv_tables import write_table
from forwardbuy.files.integrity import write_atomically

# Any other ending, such as .txt or a date, promises nothing.
_FORMATS = (
    ".csv .tsv .xlsx .xlsm .xlsb .xls .ods .numbers .json .jsonl .xml .yaml .yml .parquet .feather "
    ".arrow .h5 .pkl .db .sqlite .html .htm .pdf .doc .docx .odt .rtf .ppt .pptx .md .tex .png "
    ".jpg .jpeg .svg .zip .gz .bz2 .xz .zst"
)
_OUR_PAGE = b"Made by forwardbuy"
# Every plan that we write has one of its words, as has every back-test and list of needs.
NEEDS_WORDS = (b"Needs exceed the budget",)
PLAN_WORDS = (b"Months covered", b"months_covered", b"<h1>What to order", *NEEDS_WORDS)
BACKTEST_WORDS = (b"purchase_cost", b"<title>Back-test")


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


def _is_as_we_wrote_it(content: bytes, marks: Sequence[bytes], columns: Iterable[str]) -> bool:
    """Tell whether a file is a page of ours, a workbook never saved again, or our own columns."""
    with suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(io.BytesIO(content)) as workbook:
        # We give a workbook one time, for both its making and its last change.
        times = set(re.findall(rb"\d{4}-\d\d-\d\dT[\d:]+", workbook.read("docProps/core.xml")))
        texts = workbook.read("xl/sharedStrings.xml")
        return len(times) == 1 and any(words in texts for words in marks)
    if not any(words in content for words in marks):
        return False
    if _OUR_PAGE in content:
        return True
    headings = content.splitlines()[0].decode("utf-8-sig", errors="replace").split(",")
    return set(headings) <= set(columns)


def keep_other_file(path: str, marks: Sequence[bytes], columns: Iterable[str] = ()) -> list[str]:
    """Copy the file at `path` aside and return a notice, unless it is an earlier output.

    One of the `marks` shows that it is of the same kind. `columns` are those of the table that
    will replace it.
    """
    place = Path(path)
    content = place.read_bytes() if place.is_file() else b""
    if not content or _is_as_we_wrote_it(content, marks, columns):
        return []
    names = (place.with_stem(f"{place.stem}.old{number}") for number in count(1))
    copy = next(name for name in names if not name.exists())
    write_atomically(copy, content)
    return [f"{path} held something that this run would not write. That is kept as {copy}."]
