"""From a text file's bytes to a grid of cells, whatever its encoding and delimiter."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import PERIOD, PRICE, SAVE_AS, Cell, Grid, check_shape
from forwardbuy.files.dates import spelling
from forwardbuy.files.numbers import number

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_TABLES = {
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"PAR1": "a Parquet file",
    b"{\\rtf": "a rich-text document",
}
DELIMITERS = (",", ";", "\t", "|")
_CODE_PAGES = ("cp1252", "cp949", "gb18030", "cp932", "cp950", "cp1251", "cp1250")
_TABLE_WORDS = re.compile(rf"{PERIOD.pattern}|{PRICE.pattern}|\d ?[년年€]", re.IGNORECASE)
# Accented letters and signs stand alone or in pairs, among plain ones.
_WESTERN = re.compile(
    r"(?:[\x00-\x7f\xa0]|(?:[À-ÿŠšŒœ]{1,2}|[€£¥¢°²³µ·§©®ªº´«»–—‘’“”„…•™])(?![^\x00-\x7f\xa0]))*+"
)


def decode(content: bytes, encoding: str | None = None) -> str:
    """Return the text, with one kind of line end. An `encoding` overrides the detection."""
    for start, kind in _NOT_TABLES.items():
        if content.startswith(start):
            raise ForwardbuyError(f"This is {kind}. {SAVE_AS}")
    if content.startswith(b"version https://git-lfs."):
        raise ForwardbuyError(
            "This is a Git LFS pointer, not the file that it stands for. Run `git lfs pull`, or "
            "download the file itself."
        )
    encoding = encoding or _detect(content)
    try:
        text = content.decode(encoding).rstrip("\x00\x1a")
    except LookupError:
        raise ForwardbuyError(
            f"{encoding!r} is not a text encoding. Try utf-8, utf-16, cp1252 or cp949."
        ) from None
    except UnicodeError:
        raise ForwardbuyError(
            f"The file is not valid {encoding}. Name its encoding with --encoding, or save it "
            "again as UTF-8."
        ) from None
    if "\x00" in text:
        raise ForwardbuyError(f"This is neither text nor a workbook. {SAVE_AS}")
    return re.sub(r"\r+\n?|[\u2028\x85]", "\n", re.sub("[\ufeff\u200b-\u200f]", "", text))


def encodings_of(content: bytes) -> list[str]:
    """Return the likeliest encoding, and if that is a guess among code pages, then the others."""
    likeliest = _detect(content)
    return (
        [likeliest]
        if likeliest.startswith("utf")
        else list(dict.fromkeys([likeliest, *_CODE_PAGES]))
    )


def _detect(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[:4000:2].count(0), content[1:4000:2].count(0)
    if max(even, odd) > min(len(content), 4000) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    if _decoded(content, "utf-8") is not None:
        return "utf-8"
    return _code_page(content)


def _code_page(content: bytes) -> str:
    """Ask the detector only what a table's own words leave open: a heading is little to go on."""
    lines = dict.fromkeys(line for line in content.splitlines() if not line.isascii())
    sample = b"\n".join(list(lines)[:500])
    texts = {name: text for name in _CODE_PAGES if (text := _decoded(sample, name))}
    known = {
        name: sum(not word.isascii() for word in _TABLE_WORDS.findall(text))
        for name, text in texts.items()
    }
    most = max(known.values(), default=0)
    if known.get("cp1252") == most and _WESTERN.fullmatch(texts["cp1252"]):
        return "cp1252"
    likely = [name for name in texts if known[name] == most]
    if len(likely) > 1:
        from charset_normalizer import from_bytes

        ranked = from_bytes(sample, cp_isolation=likely, preemptive_behaviour=False)
        likely = [match.encoding for match in ranked] or likely
    return likely[0] if likely else "latin-1"


def _decoded(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeError:
        return None


def delimited_grid(text: str, delimiter: str, most_rows: int | None = None) -> Grid:
    """Return a text's filled rows, or its first few, numbered as a spreadsheet shows them."""
    check_shape(text.count("\n"), text.count(delimiter))
    try:
        rows = [cells for _, cells in islice(records(text, delimiter), most_rows)]
    except csv.Error:  # A quotation mark that is not closed then ends with its line.
        lines = enumerate(text.split("\n")[:most_rows], start=1)
        rows = [_split(line, delimiter, line_number) for line_number, line in lines]
    grid = Grid([], [], delimiter=delimiter)
    for row_number, cells in enumerate(rows, start=1):
        if row := _trimmed(cells):
            grid.rows.append([*row, *[""] * (len(cells) - len(row))])
            grid.numbers.append(row_number)
    return grid


def records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each record's first line and its cells. A stray quotation mark raises `csv.Error`."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    first_line = 1
    for cells in reader:
        yield first_line, cells
        first_line = reader.line_num + 1


def split_rows(text: str, delimiter: str, strict: bool) -> Iterator[tuple[int, list[Cell]]]:
    """Yield the filled rows. Unless `strict`, an unclosed quote ends with its line."""
    if strict and len(delimiter) == 1:
        for first_line, cells in records(text, delimiter):
            if any("\n" in cell and _swallowed_rows(cell, delimiter) for cell in cells):
                raise csv.Error
            if any(row := _trimmed(cells)):
                yield first_line, row
        return
    for line_number, line in enumerate(text.split("\n"), start=1):
        if any(row := _trimmed(_split(line, delimiter, line_number))):
            yield line_number, row


def _swallowed_rows(cell: str, delimiter: str) -> bool:
    """Tell whether two stray quotes have enclosed rows of data."""
    lines = cell.split("\n")[1:]
    return any(delimiter in line and spelling(line.split(delimiter)[0]) for line in lines)


def _split(line: str, delimiter: str, line_number: int) -> list[str]:
    if delimiter == "spaces":
        return re.split(r"\s{2,}", line.strip())
    if delimiter == "last space":
        cells = line.rsplit(maxsplit=1)
        return cells if len(cells) < 2 or spelling(cells[0]) or not number(cells[1]) else [line]
    try:
        return next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        raise ForwardbuyError(
            f"Row {line_number} has a cell of over {csv.field_size_limit():,} characters. "
            "Remove it, or check that this is a table of prices."
        ) from None


def _trimmed(cells: list[str]) -> list[Cell]:
    # ="2012-01" is how some exports keep Excel from converting a cell.
    row: list[Cell] = [
        cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell
        for cell in map(str.strip, cells)
    ]
    while row and row[-1] == "":
        row.pop()
    return row
