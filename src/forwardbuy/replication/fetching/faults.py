"""Say why a route failed, and whether another try could help.

The libraries' own messages quote the address, and so would quote a key; none is passed on.
"""

from __future__ import annotations

import os
import re
import socket
import ssl
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

import requests
from urllib3 import exceptions

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.replication.fetching.unforeseen import unforeseen

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Download

# OpenSSL's codes for a chain that leads to no trusted authority.
_UNKNOWN_AUTHORITY = (2, 18, 19, 20, 21)
_DROPPED = (ssl.SSLEOFError, ssl.SSLZeroReturnError, ConnectionResetError, BrokenPipeError)
_CHECK_PROXY = "check HTTPS_PROXY, HTTP_PROXY and ALL_PROXY"


class PassingError(ForwardbuyError):
    """A fault that may be gone at the next try."""

    def __init__(self, message: str, wait: float = 0) -> None:
        super().__init__(message)
        self.wait = wait


class HostError(ForwardbuyError):
    """A fault that every request to this host would meet."""


def unusable_proxy(error: Exception) -> HostError:
    """Explain why the library would not even try the environment's proxy."""
    if "SOCKS support" in str(error):
        return HostError("a SOCKS proxy needs PySocks; run `pip install pysocks`, or use HTTP")
    return HostError(f"the proxy's address is malformed; {_CHECK_PROXY}")


def diagnose(error: Exception, patience: Download) -> ForwardbuyError:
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
        return HostError(f"no answer in {patience.timeout:g} s (download.timeout)")
    if has(*_DROPPED):
        return PassingError("the connection was dropped")
    if tls := _tls_fault(causes):
        return HostError(tls)
    if has(exceptions.ProtocolError):
        return PassingError("the reply was cut off or garbled")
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
