"""From bytes to text, in the encodings that spreadsheets and editors save."""

import codecs
import re

from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.files.headings import PERIOD, PRICE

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
_CODE_PAGES = ("cp1252", "cp949", "gb18030", "cp932", "cp950", "cp1251", "cp1250")
_TABLE_WORDS = re.compile(rf"{PERIOD.pattern}|{PRICE.pattern}|\d ?[년年€]", re.IGNORECASE)
# Accented letters and signs stand alone or in pairs, among plain ones.
_WESTERN = re.compile(
    r"(?:[\x00-\x7f\xa0]|(?:[À-ÿŠšŒœ]{1,2}|[€£¥¢°²³µ·§©®ªº´«»–—‘’“”„…•™])(?![^\x00-\x7f\xa0]))*+"
)
SAVE_AS = "Save the dates and prices as CSV or xlsx."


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


def _detect(content: bytes) -> str:
    for mark, encoding in _MARKS:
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
