"""One route's download: a plain file, or the joined pages of a keyed API."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any
from urllib.parse import quote_plus

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.fetching.reasons import KEY_VARIABLES, quoted_reason

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Archive, Route
    from forwardbuy.replication.fetching.client import Client

FRED_NOTICE = (
    "This product uses the FRED® API but is not endorsed or certified by the Federal Reserve Bank "
    "of St. Louis."
)
_MOST_PAGES = 100


def api_key(route: Route) -> str:
    """Return a route's key, which only the environment can give."""
    return os.environ.get(KEY_VARIABLES[route.api], "").strip() if route.api else ""


def host_of(url: str) -> str:
    """Return an address's host and port, without a login. It takes a malformed address too."""
    return re.split(r"[/?#]", url.partition("//")[2])[0].rpartition("@")[2]


def public_address(route: Route) -> str:
    """Return a route's address without any user name and password."""
    return re.sub(r"//[^/]*@", "//", route.url, count=1)


def route_name(route: Route) -> str:
    """Name a route briefly."""
    return f"{host_of(route.url)} ({route.series})"


def check_pin(route: Route | Archive, content: bytes) -> bytes:
    """Return the content, unless the route is pinned to other bytes."""
    if route.sha256 and (digest := hashlib.sha256(content).hexdigest()) != route.sha256:
        raise ForwardbuyError(f"its SHA-256 is {digest}, not the route's sha256")
    return content


def download(route: Route, client: Client) -> bytes:
    """Return a route's content, free of the key that some replies repeat."""
    if not route.api:
        return check_pin(route, client.get(route.url))
    key, body = api_key(route), b""

    def get(**parameters: str | int) -> bytes:
        nonlocal body
        body = client.get(route.url, {"api_key": key, **parameters})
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
