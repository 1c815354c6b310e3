"""HTTP with bounded patience: one request at a time, and errors that never show an address."""

from __future__ import annotations

import socket
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import TYPE_CHECKING, Any

import requests
import urllib3
from requests.adapters import HTTPAdapter
from requests.utils import select_proxy
from tqdm import tqdm

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import check_bytes
from forwardbuy.replication.fetching.faults import HostError, PassingError, diagnose, unusable_proxy
from forwardbuy.replication.fetching.reasons import quoted_reason
from forwardbuy.replication.fetching.routes import host_of
from forwardbuy.replication.fetching.wholeness import unpacked, whole_body

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Download

_PASSING_STATUSES = (408, 423, 429, 500, 502, 503, 504)
_MOST_ERROR_CHUNKS = 16


class _Adapter(HTTPAdapter):
    """Gives the TCP connection a limit of its own. The library's would cover the handshake too."""

    def __init__(self, connect_timeout: float) -> None:
        super().__init__()
        self.connect_timeout = connect_timeout

    def get_connection_with_tls_context(
        self, request: Any, verify: Any, proxies: Any = None, cert: Any = None
    ) -> Any:
        proxy = select_proxy(urllib3.util.parse_url(request.url).url, proxies)
        try:
            pool: Any = super().get_connection_with_tls_context(request, verify, proxies, cert)
        except ValueError as error:
            raise (unusable_proxy(error) if proxy else error) from None
        connect_timeout = self.connect_timeout

        class Connection(type(pool).ConnectionCls):  # type: ignore[misc]
            timeout: float

            def _new_conn(self) -> socket.socket:
                timeout, self.timeout = self.timeout, connect_timeout
                opened: socket.socket = super()._new_conn()
                self.timeout = timeout
                opened.settimeout(timeout)
                return opened

        pool.ConnectionCls = Connection
        return pool


@dataclass
class Client:
    """Downloads through the environment's proxy, if there is one."""

    patience: Download
    _lost_hosts: dict[str, str] = field(default_factory=dict)

    def get(self, url: str, parameters: Mapping[str, str | int] | None = None) -> bytes:
        """Return a whole body that came with status 200."""
        host, attempt = host_of(url), 0
        while host not in self._lost_hosts:
            try:
                return self._once(url, parameters, host)
            except HostError as fault:
                # Waiting for the same host again, for the next series, would only cost time.
                self._lost_hosts[host] = str(fault)
            except PassingError as fault:
                if fault.wait > self.patience.longest_wait:
                    raise ForwardbuyError(f"{fault}, and asks to wait {fault.wait:.0f} s") from None
                if attempt == self.patience.retries:
                    raise
                time.sleep(max(fault.wait, min(0.5 * 2**attempt, self.patience.longest_wait)))
                attempt += 1
        raise HostError(self._lost_hosts[host])

    def _once(self, url: str, parameters: Mapping[str, str | int] | None, host: str) -> bytes:
        try:
            with requests.Session() as session:
                session.headers["Accept-Encoding"] = "gzip"
                for scheme in ("http://", "https://"):
                    session.mount(scheme, _Adapter(self.patience.connect_timeout))
                timeout = self.patience.timeout
                with session.get(url, params=parameters, timeout=timeout, stream=True) as response:
                    if response.status_code != 200:
                        raise self._refusal(response, url)
                    return self._body(response, host)
        except ForwardbuyError:
            raise
        except Exception as error:
            raise diagnose(error, self.patience) from None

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
        return whole_body(bytes(body), response)

    def _refusal(self, response: requests.Response, url: str) -> ForwardbuyError:
        body, wait = b"", 0.0
        with suppress(ForwardbuyError, urllib3.exceptions.HTTPError):  # The status still stands.
            sent = b"".join(islice(self._chunks(response), _MOST_ERROR_CHUNKS))
            body = unpacked(sent, response) or sent
        message = f"status {response.status_code}{quoted_reason(body, url)}"
        if response.status_code not in _PASSING_STATUSES:
            return ForwardbuyError(message)
        with suppress(urllib3.exceptions.InvalidHeader):
            wait = urllib3.Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
        return PassingError(message, wait)
