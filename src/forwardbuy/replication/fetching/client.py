"""HTTP with bounded patience: one request at a time, and errors that never show a key.

The libraries' own messages quote the address, and so would quote a key; none is passed on.
"""

from __future__ import annotations

import codecs
import gzip
import io
import json
import os
import re
import socket
import ssl
import time
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import TYPE_CHECKING, Any

import requests
import urllib3
from defusedxml import DefusedXmlException, ElementTree
from requests.adapters import HTTPAdapter
from tqdm import tqdm
from urllib3 import exceptions

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import MOST_BYTES, check_bytes
from forwardbuy.files.workbooks import is_workbook, workbook_grids
from forwardbuy.replication.fetching.routes import (
    HostError,
    SilenceError,
    host_of,
    quoted_reason,
    unforeseen,
)

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Download

_PASSING_STATUSES = (408, 423, 429, 500, 502, 503, 504)
_MOST_ERROR_CHUNKS = 16
# OpenSSL's codes for a chain that leads to no trusted authority.
_UNKNOWN_AUTHORITY = (2, 18, 19, 20, 21)
_DROPPED = (ssl.SSLEOFError, ssl.SSLZeroReturnError, ConnectionResetError, BrokenPipeError)
_CHECK_PROXY = "check HTTPS_PROXY, HTTP_PROXY and ALL_PROXY"
_CUT_OFF = "the reply was cut off or garbled"


class PassingError(ForwardbuyError):
    """A fault that may be gone at the next try."""

    def __init__(self, message: str, wait: float = 0) -> None:
        super().__init__(message)
        self.wait = wait


class _Adapter(HTTPAdapter):
    """Tells a proxy's unusable address from the provider's, which raise the same errors."""

    def get_connection_with_tls_context(
        self, request: Any, verify: Any, proxies: Any = None, cert: Any = None
    ) -> Any:
        scheme = urllib3.util.parse_url(request.url).scheme
        try:
            return super().get_connection_with_tls_context(request, verify, proxies, cert)
        except ValueError as error:
            if not any(map((proxies or {}).get, (scheme, "all"))):
                raise
            fault = f"the proxy's address is malformed; {_CHECK_PROXY}"
            if "SOCKS support" in str(error):
                fault = "a SOCKS proxy needs PySocks; run `pip install pysocks`, or use HTTP"
            raise HostError(fault) from None


@dataclass
class Client:
    """Downloads through the environment's proxy, if there is one."""

    patience: Download
    _lost_hosts: dict[str, HostError] = field(default_factory=dict)

    def get(self, url: str, parameters: Mapping[str, str | int] | None = None) -> bytes:
        """Return a whole body that came with status 200."""
        host, attempt = host_of(url), 0
        while host not in self._lost_hosts:
            try:
                return self._once(url, parameters, host)
            except HostError as fault:
                # Waiting for the same host again, for the next series, would only cost time.
                self._lost_hosts[host] = fault
            except PassingError as fault:
                if fault.wait > self.patience.longest_wait:
                    raise ForwardbuyError(f"{fault}, and asks to wait {fault.wait:.0f} s") from None
                if attempt == self.patience.retries:
                    raise
                time.sleep(max(fault.wait, min(0.5 * 2**attempt, self.patience.longest_wait)))
                attempt += 1
        raise self._lost_hosts[host]

    def _once(self, url: str, parameters: Mapping[str, str | int] | None, host: str) -> bytes:
        """Make one attempt, in which the TLS handshake may take all of `timeout`.

        The library holds the handshake to the connection's shorter limit. If that cuts it off, the
        host is known to be there, so it is asked again with the longer one.
        """
        start = time.monotonic()
        try:
            return self._request(url, parameters, host, self.patience.connect_timeout)
        except SilenceError:
            if time.monotonic() - start >= self.patience.timeout:
                raise
        return self._request(url, parameters, host, self.patience.timeout)

    def _request(
        self, url: str, parameters: Mapping[str, str | int] | None, host: str, connect_limit: float
    ) -> bytes:
        try:
            with requests.Session() as session:
                session.headers["Accept-Encoding"] = "gzip"
                for scheme in ("http://", "https://"):
                    session.mount(scheme, _Adapter())
                timeout = connect_limit, self.patience.timeout
                with session.get(url, params=parameters, timeout=timeout, stream=True) as response:
                    if response.status_code != 200:
                        raise self._refusal(response, url)
                    return self._body(response, host)
        except ForwardbuyError:
            raise
        except Exception as error:
            raise _diagnose(error, self.patience) from None

    def _chunks(self, response: requests.Response) -> Iterator[bytes]:
        """Yield the bytes as sent, since the library would unpack half a stream without a word."""
        deadline = time.monotonic() + (seconds := 6 * self.patience.timeout)
        while chunk := response.raw.read1(65536, decode_content=False):
            yield chunk
            if time.monotonic() > deadline:
                raise ForwardbuyError(f"the reply took over {seconds:g} s; raise download.timeout")

    def _body(self, response: requests.Response, host: str) -> bytes:
        body = bytearray()
        with tqdm(desc=f"Downloading from {host}", unit="B", unit_scale=True) as progress:
            for chunk in self._chunks(response):
                body += chunk
                progress.update(len(chunk))
                check_bytes(len(body))
        return _whole_body(bytes(body), response)

    def _refusal(self, response: requests.Response, url: str) -> ForwardbuyError:
        body, wait = b"", 0.0
        with suppress(ForwardbuyError, exceptions.HTTPError):  # The status still stands.
            sent = b"".join(islice(self._chunks(response), _MOST_ERROR_CHUNKS))
            body = _unpacked(sent, response) or sent
        message = f"status {response.status_code}{quoted_reason(body, url)}"
        if response.status_code not in _PASSING_STATUSES:
            return ForwardbuyError(message)
        with suppress(exceptions.InvalidHeader):
            wait = urllib3.Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
        return PassingError(message, wait)


def _unpacked(sent: bytes, response: requests.Response) -> bytes | None:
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


def _whole_body(sent: bytes, response: requests.Response) -> bytes:
    """Return a reply's content, if its framing or its own format shows that it has all arrived."""
    plain = _unpacked(sent, response)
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


def _diagnose(error: Exception, patience: Download) -> ForwardbuyError:
    """Judge a failed request by its root cause, which the libraries wrap in broader errors."""
    causes = list(islice(_causes(error), 20))  # A chain of causes can loop.

    def has(*kinds: type[BaseException]) -> bool:
        return any(isinstance(cause, kinds) for cause in causes)

    for cause in causes:
        if isinstance(cause, ForwardbuyError):
            return cause
    to_proxy = f" to the proxy; {_CHECK_PROXY}" if has(exceptions.ProxyError) else ""
    if tunnel := re.search(r"Tunnel connection failed: (\d{3})", str(error)):
        return HostError(f"the proxy answered with status {tunnel[1]}; {_CHECK_PROXY}")
    if has(exceptions.NewConnectionError):
        unknown = " (name not found)" if has(socket.gaierror) else ""
        return HostError(f"no connection{unknown}{to_proxy}")
    if has(exceptions.ConnectTimeoutError):
        limit = f"{patience.connect_timeout:g} s (download.connect_timeout)"
        return HostError(f"no connection in {limit}{to_proxy}")
    if has(TimeoutError, exceptions.ReadTimeoutError):
        return SilenceError(f"no answer in {patience.timeout:g} s (download.timeout)")
    if has(*_DROPPED):
        return PassingError("the connection was dropped")
    if tls := _tls_fault(causes):
        return HostError(tls)
    if has(exceptions.ProtocolError):
        return PassingError(_CUT_OFF)
    if has(requests.TooManyRedirects):
        return ForwardbuyError("it redirects without end")
    if has(ValueError):
        return ForwardbuyError("its address or redirect is malformed")
    return unforeseen(error)


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error:
        yield error
        wrapped = (part for part in error.args if isinstance(part, BaseException))
        error = error.__cause__ or next(wrapped, error.__context__)


def _tls_fault(causes: list[BaseException]) -> str:
    root = causes[-1]
    if isinstance(root, ssl.SSLCertVerificationError):
        fault = f"its certificate was not accepted ({printable(root.verify_message, 120)})"
        if root.verify_code in _UNKNOWN_AUTHORITY:
            fault += (
                "; if your network has a private certificate authority, set REQUESTS_CA_BUNDLE "
                "to a PEM file that holds its certificate"
            )
        return fault
    is_tls = any(isinstance(cause, exceptions.SSLError) for cause in causes)
    if isinstance(root, ssl.SSLError) and getattr(root, "library", "") not in ("X509", "PEM"):
        return f"no secure connection could be made ({getattr(root, 'reason', 'TLS error')})"
    if isinstance(root, OSError) and (is_tls or "CA certificate bundle" in str(root)):
        for variable in filter(os.environ.get, ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")):
            return (
                f"{variable} names no readable file of certificates "
                f"({printable(os.environ[variable], 200)}); correct it, or unset it"
            )
    return "no secure connection could be made" if is_tls else ""
