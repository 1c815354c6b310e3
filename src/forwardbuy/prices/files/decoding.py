"""From bytes to text, in the encodings that spreadsheets and editors save."""

import codecs
import re

from forwardbuy.errors import ForwardbuyError

_MARKS = (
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
SAVE_AS = "Save the dates and prices as CSV or xlsx."


def decode(content: bytes, encoding: str | None = None) -> str:
    """Return the text, with one kind of line end. An `encoding` overrides the detection."""
    for start, kind in _NOT_TABLES.items():
        if content.startswith(start):
            raise ForwardbuyError(f"This is {kind}. {SAVE_AS}")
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


def _detect(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[:4000:2].count(0), content[1:4000:2].count(0)
    if max(even, odd) > min(len(content), 4000) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    if _decoded(content, "utf-8") is not None:
        return "utf-8"
    # Accented Latin is often valid CP949 too, but lands outside its common Korean part.
    if _decoded(content, "euc_kr") is not None:
        return "cp949"
    if re.search("[가-힣]{2}|\\d[년월]", _decoded(content, "cp949") or ""):
        return "cp949"
    return "cp1252" if _decoded(content, "cp1252") is not None else "latin-1"


def _decoded(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeError:
        return None
