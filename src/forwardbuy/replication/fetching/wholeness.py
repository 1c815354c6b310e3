"""Tell a whole reply from one that was cut off."""

import codecs
import gzip
import io
import json
import re
import zlib
from contextlib import suppress

import requests
from defusedxml import DefusedXmlException, ElementTree

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import MOST_BYTES, check_bytes
from forwardbuy.files.workbooks import is_workbook, workbook_grids
from forwardbuy.replication.fetching.faults import PassingError

_CUT_OFF = "the reply was cut off or garbled"


def unpacked(sent: bytes, response: requests.Response) -> bytes | None:
    """Undo a reply's compression, which must run to its end. Return None if it has none."""
    encoding = response.headers.get("Content-Encoding", "").strip().lower()
    if encoding in ("gzip", "x-gzip"):
        with suppress(EOFError, OSError, zlib.error):
            return _within_limit(gzip.GzipFile(fileobj=io.BytesIO(sent)).read(MOST_BYTES + 1))
    elif encoding == "deflate":
        for window in (zlib.MAX_WBITS, -zlib.MAX_WBITS):  # Servers differ on whether it is wrapped.
            with suppress(zlib.error):
                stream = zlib.decompressobj(window)
                body = _within_limit(stream.decompress(sent, MOST_BYTES + 1))
                if stream.eof:
                    return body
    else:
        return None
    raise PassingError(_CUT_OFF)


def _within_limit(body: bytes) -> bytes:
    check_bytes(len(body))
    return body


def whole_body(sent: bytes, response: requests.Response) -> bytes:
    """Return a reply's content, if its framing or its own format shows that it has all arrived."""
    plain = unpacked(sent, response)
    body = sent if plain is None else plain
    is_framed = bool(plain) or response.raw.chunked or response.raw.length_remaining == 0
    is_closed = _is_closed(body, is_framed)
    if response.raw.length_remaining or is_closed is False:
        raise PassingError(_CUT_OFF)
    if not (is_closed or is_framed or body.endswith((b"\n", b"\r"))):
        raise PassingError("the reply may be cut off: it states no length, and ends in mid-line")
    return body


def _is_closed(body: bytes, is_framed: bool) -> bool | None:
    """Say whether a format that marks its own end reaches it. Lines of text mark none."""
    start = body[:1000].removeprefix(codecs.BOM_UTF8).lstrip().lower()
    try:
        if is_workbook(body):
            if not is_framed:  # Opening it twice is slow, so only when nothing else can tell.
                list(workbook_grids(body))
        elif re.match(rb"\{|\[\s*[\[{\]]", start):
            json.loads(body)
        elif not start.startswith(b"<"):
            return None
        elif not re.search(rb"<(?:!doctype html|html|head|body)\b", start):
            ElementTree.fromstring(body.lstrip())
    except (DefusedXmlException, RecursionError):
        pass  # Not a matter of length: the reader refuses these, and says why.
    except (ForwardbuyError, ValueError, ElementTree.ParseError):
        return False
    return True
