"""One route's download, a plain file or the pages of a keyed API, and why it was refused."""

from __future__ import annotations

import hashlib
import html
import json
import os
import re
from base64 import b64encode
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple
from urllib.parse import quote_plus, unquote
from urllib.request import getproxies

from forwardbuy.errors import ForwardbuyError, printable

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Route

KEY_VARIABLES = {"eia": "EIA_API_KEY", "fred": "FRED_API_KEY"}
FRED_NOTICE = (
    "This product uses the FRED® API but is not endorsed or certified by the Federal Reserve Bank "
    "of St. Louis."
)
_MOST_PAGES = 100

_FIELDS = ("error_message", "message", "detail", "error", "errors", "description", "title", "code")
_MARKUP = re.compile(r"<(script|style)\b.*?(?:</\1>|\Z)|<[^<>]*>", re.IGNORECASE | re.DOTALL)
# A provider may repeat only part of a key, so any run of this many of its letters is hidden.
_TELLING_LETTERS = 5


class HostError(ForwardbuyError):
    """A fault that every request to this host would meet."""


class SilenceError(HostError):
    """The host took the connection, and then did not answer in time."""


class FileRoute(NamedTuple):
    """A route to a whole file, not to one series. The config's `Route` is too slow to import."""

    url: str
    sha256: str | None = None
    api: None = None
    series: str = ""


def api_key(route: Route | FileRoute) -> str:
    """Return a route's key, which only the environment can give."""
    return os.environ.get(KEY_VARIABLES[route.api], "").strip() if route.api else ""


def host_of(url: str) -> str:
    """Return an address's host and port, without a login. It takes a malformed address too."""
    return re.split(r"[/?#]", url.partition("//")[2])[0].rpartition("@")[2]


def public_address(url: str) -> str:
    """Return an address without any user name and password."""
    return re.sub(r"//[^/]*@", "//", url, count=1)


def route_name(route: Route | FileRoute) -> str:
    """Name a route briefly."""
    host = host_of(route.url)
    return f"{host} ({route.series})" if route.series else host


def check_pin(route: Route | FileRoute, content: bytes) -> bytes:
    """Return the content, unless the route is pinned to other bytes."""
    if route.sha256 and (digest := hashlib.sha256(content).hexdigest()) != route.sha256:
        raise ForwardbuyError(f"its SHA-256 is {digest}, not the route's sha256")
    return content


def download(route: Route | FileRoute, request: Callable[..., bytes]) -> bytes:
    """Return a route's content, free of the key that some replies repeat.

    `request` is a client's `get`.
    """
    if not route.api:
        return check_pin(route, request(route.url))
    key, body = api_key(route), b""

    def get(**parameters: str | int) -> bytes:
        nonlocal body
        body = request(route.url, {"api_key": key, **parameters})
        for spelt in (key, quote_plus(key), json.dumps(key)[1:-1]):
            body = body.replace(spelt.encode(), b"hidden")
        return body

    try:
        return (_from_eia if route.api == "eia" else _from_fred)(get, route.series)
    except ForwardbuyError:
        raise
    except (ValueError, LookupError, TypeError, RecursionError):
        reason = quoted_reason(body, route.url)
        raise ForwardbuyError(
            f"the reply is an error or a web page, not the API's data{reason}"
        ) from None


def _from_eia(get: Callable[..., bytes], series: str) -> bytes:
    query = {
        "frequency": "monthly",
        "data[0]": "value",
        "facets[series][]": series,
        "sort[0][column]": "period",  # Unsorted pages overlap.
        "sort[0][direction]": "asc",
    }

    def page(offset: int) -> tuple[dict[str, Any], list[Any], int]:
        response = json.loads(get(**query, offset=offset, length=5000))["response"]
        return {"response": response}, response["data"], int(response["total"])

    return _joined(page)


def _from_fred(get: Callable[..., bytes], series: str) -> bytes:
    def page(offset: int) -> tuple[dict[str, Any], list[Any], int]:
        reply = json.loads(get(series_id=series, file_type="json", offset=offset))
        # The reply does not name its series, and a kept copy must.
        return {"series_id": series, **reply}, reply["observations"], int(reply["count"])

    return _joined(page)


def _joined(page: Callable[[int], tuple[dict[str, Any], list[Any], int]]) -> bytes:
    """Return the first page, with every later page's entries added to its own."""
    reply, entries, total = page(0)
    for _ in range(_MOST_PAGES):
        if len(entries) >= total or not (more := page(len(entries))[1]):
            break
        entries += more
    if (count := len(set(map(json.dumps, entries)))) < total:
        raise ForwardbuyError(f"the pages hold {count} different entries of {total}")
    return json.dumps(reply).encode()


def unforeseen(error: Exception) -> ForwardbuyError:
    """Return a refusal that names only the kind of error."""
    return ForwardbuyError(f"it failed unexpectedly ({type(error).__name__})")


@contextmanager
def any_failure_as_refusal() -> Iterator[None]:
    """Let nothing that goes wrong with one download keep the next from being tried."""
    try:
        yield
    except ForwardbuyError:
        raise
    except Exception as error:
        raise unforeseen(error) from None


def quoted_reason(body: bytes, url: str) -> str:
    """Return what an error's body says, in brackets after a space, or nothing."""
    text = body.decode("utf-8-sig", errors="ignore")
    try:
        text = _message(json.loads(text))
    except (ValueError, RecursionError):
        text = _MARKUP.sub(_message_attribute, text[:65536])
    text = " ".join(unquote(html.unescape(text[:65536])).split())
    text = _without_secrets("".join(filter(str.isprintable, text))[:1000], url)
    return f' ("{printable(text, 200)}")' if text else ""


def _message(reply: Any) -> str:
    if isinstance(reply, dict):
        reply = [reply.get(name) for name in _FIELDS]
    if isinstance(reply, list):
        return next(filter(None, map(_message, reply)), "")
    return reply if isinstance(reply, str) else ""


def _message_attribute(tag: re.Match[str]) -> str:
    match = re.match(r'<error\b.*?\bmessage="([^"]*)"', tag[0])
    return f" {match[1]} " if match else " "


def _secrets(url: str) -> set[str]:
    secrets = {os.environ.get(variable, "").strip() for variable in KEY_VARIABLES.values()}
    for address in (url, *getproxies().values()):
        if login := re.match(r"(?:\w+://)?([^/]*)@", address):
            user, _, password = unquote(login[1]).partition(":")
            secrets |= {password or user, b64encode(f"{user}:{password}".encode()).decode()}
    spellings = (str, unquote, quote_plus, lambda secret: json.dumps(secret)[1:-1])
    return {spell(secret) for secret in secrets if secret for spell in spellings}


def _without_secrets(text: str, url: str) -> str:
    letters = list(text)
    for secret in _secrets(url):
        size = min(_TELLING_LETTERS, len(secret))
        parts = (re.escape(secret[at : at + size]) for at in range(len(secret) - size + 1))
        for match in re.finditer(f"(?={'|'.join(parts)})", text, re.IGNORECASE):
            letters[match.start() : match.start() + size] = "\0" * size
    return re.sub("\0+", "hidden", "".join(letters))
