"""HTTP with bounded patience: one request at a time, and errors that never show an address."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from urllib.parse import urlsplit

import requests
import urllib3
from tqdm import tqdm

from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.files.limits import check_bytes
from forwardbuy.settings import Download

_PASSING_STATUSES = (408, 423, 429, 500, 502, 503, 504)
_CONNECT_SECONDS = 3.0


class _PassingError(ForwardbuyError):
    """A fault that may be gone at the next try."""

    def __init__(self, message: str, wait: float = 0) -> None:
        super().__init__(message)
        self.wait = wait


@dataclass
class Client:
    """Downloads through the environment's proxy, if there is one.

    The library's own messages quote the address, and so would quote a key; none is passed on.
    """

    patience: Download
    _silent_hosts: dict[str, str] = field(default_factory=dict)

    def get(self, url: str, parameters: Mapping[str, str | int] | None = None) -> bytes:
        """Return a whole body that came with status 200."""
        attempt = 0
        while True:
            try:
                return self._once(url, parameters)
            except _PassingError as fault:
                if fault.wait > self.patience.longest_wait:
                    raise ForwardbuyError(f"{fault}, and asks to wait {fault.wait:.0f} s") from None
                if attempt == self.patience.retries:
                    raise ForwardbuyError(str(fault)) from None
                time.sleep(max(fault.wait, min(0.5 * 2**attempt, self.patience.longest_wait)))
                attempt += 1

    def _once(self, url: str, parameters: Mapping[str, str | int] | None) -> bytes:
        host = urlsplit(url).netloc.rpartition("@")[2]
        if host in self._silent_hosts:
            raise ForwardbuyError(self._silent_hosts[host])
        timeouts = (min(_CONNECT_SECONDS, self.patience.timeout), self.patience.timeout)
        try:
            with requests.get(url, parameters, timeout=timeouts, stream=True) as response:
                _check_status(response)
                return self._body(response, host)
        except ForwardbuyError:
            raise
        except (requests.ReadTimeout, urllib3.exceptions.ReadTimeoutError):
            cause = f"no answer in {self.patience.timeout:g} s"
        except requests.exceptions.SSLError:
            cause = "its certificate was not accepted"
        except requests.exceptions.ProxyError:
            cause = "the proxy cannot reach it"
        except requests.ConnectionError as error:
            if error.args and isinstance(error.args[0], urllib3.exceptions.ProtocolError):
                raise _PassingError("the connection was dropped") from None
            cause = "no connection"
        except urllib3.exceptions.HTTPError:
            raise _PassingError("the reply was cut off") from None
        except (requests.RequestException, ValueError):
            raise ForwardbuyError("its address or redirect is malformed") from None
        # Waiting for the same host again, for the next series, would only cost time.
        self._silent_hosts[host] = cause
        raise ForwardbuyError(cause)

    def _body(self, response: requests.Response, host: str) -> bytes:
        body, deadline = bytearray(), time.monotonic() + 6 * self.patience.timeout
        with tqdm(desc=f"Downloading from {host}", unit="B", unit_scale=True) as progress:
            while chunk := response.raw.read1(65536, decode_content=True):
                body += chunk
                progress.update(len(chunk))
                check_bytes(len(body))
                if time.monotonic() > deadline:
                    raise ForwardbuyError(f"the reply took over {6 * self.patience.timeout:g} s")
        if response.raw.length_remaining:
            raise _PassingError("the reply was cut off")
        return bytes(body)


def _check_status(response: requests.Response) -> None:
    if response.status_code in _PASSING_STATUSES:
        try:
            wait = urllib3.Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
        except urllib3.exceptions.InvalidHeader:
            wait = 0
        raise _PassingError(f"status {response.status_code}", wait)
    if response.status_code != 200:
        raise ForwardbuyError(f"status {response.status_code}")
