"""Faults of the connection and of the reply, over real HTTP and TLS on loopback."""

import gzip
import io
import json
import socket
import sys
import time
import zlib
from contextlib import ExitStack
from urllib.parse import quote

import pandas as pd
import pytest
import requests
from loopback import Provider, private_authority, reply

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import MOST_BYTES
from forwardbuy.replication.config.settings import Download
from forwardbuy.replication.fetching.client import Client

KEY = "s3cretKEY/0123456789"
CSV = b"observation_date,PPIACO\n2012-05-01,201.9\n2012-06-01,199.8"
JSON = b'{\n"observations": [\n{"date": "2012-06-01", "value": "199.8"}\n]}'
XML = b'<?xml version="1.0"?>\n<Series>\n<Obs OBS_VALUE="199.8"/>\n</Series>'


def get(url, **patience):
    defaults = {"timeout": 5, "retries": 1, "longest_wait": 0}
    return Client(Download(**defaults | patience)).get(url)


def failure(url, **patience):
    with pytest.raises(ForwardbuyError) as raised:
        get(url, **patience)
    return str(raised.value)


def unframed(body, **headers):
    return reply(body, Content_Length=None, **headers)


def chunked(body, end=b"0\r\n\r\n"):
    return unframed(b"%x\r\n%b\r\n%b" % (len(body), body, end), Transfer_Encoding="chunked")


@pytest.fixture(scope="module")
def authority(tmp_path_factory):
    return private_authority(tmp_path_factory.mktemp("authority"))


@pytest.fixture
def provider(authority, monkeypatch):
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", authority[0])
    with Provider(tls=authority[1]) as server:
        server.url = server.serve("/a", reply(CSV))
        yield server


@pytest.fixture
def closed_port():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{unused.getsockname()[1]}"


def test_a_private_authority_works_once_the_remedy_is_followed(provider, monkeypatch):
    assert get(provider.url) == CSV
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", requests.certs.where())
    assert "private certificate authority, set REQUESTS_CA_BUNDLE" in failure(provider.url)


def test_a_certificate_for_another_name_does_not_blame_the_authority(provider):
    message = failure(provider.url.replace("127.0.0.1", "localhost"))
    assert "mismatch" in message
    assert "authority" not in message


@pytest.mark.parametrize("variable", ["REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"])
@pytest.mark.parametrize("content", [None, "", "-----BEGIN CERTIFICATE-----\nhalf"])
def test_an_unusable_bundle_is_named(provider, monkeypatch, tmp_path, variable, content):
    monkeypatch.delenv("REQUESTS_CA_BUNDLE")
    monkeypatch.setenv(variable, str(path := tmp_path / "bundle.pem"))
    if content is not None:
        path.write_text(content)
    assert f"{variable} names no readable file" in failure(provider.url)


def test_the_handshake_has_the_whole_timeout(provider):
    provider.greetings = [lambda _: time.sleep(0.4)] * 2
    assert get(provider.url, connect_timeout=0.1) == CSV
    provider.greetings = [lambda _: provider.closing.wait(10)] * 2
    message = failure(provider.url, connect_timeout=0.1, timeout=0.3)
    assert message == "no answer in 0.3 s (download.timeout)"


@pytest.mark.skipif(sys.platform != "linux", reason="relies on Linux's full backlog staying silent")
def test_a_connection_that_never_opens_names_its_own_limit():
    with socket.create_server(("127.0.0.1", 0), backlog=0) as full, ExitStack() as waiting:
        for _ in range(3):
            caller = waiting.enter_context(socket.socket())
            caller.setblocking(False)
            caller.connect_ex(full.getsockname())
        message = failure(f"https://127.0.0.1:{full.getsockname()[1]}/", connect_timeout=0.2)
    assert message == "no connection in 0.2 s (download.connect_timeout)"


@pytest.mark.parametrize("close", [lambda _: True, lambda connection: connection.recv(65536)])
def test_a_connection_closed_in_the_handshake_is_retried(provider, close):
    provider.greetings = [close] * 3
    assert failure(provider.url) == "the connection was dropped"
    assert get(provider.url) == CSV


def test_a_host_that_is_down_or_speaks_no_tls(provider, closed_port):
    assert failure(f"https://{closed_port}/") == "no connection"
    provider.greetings = [lambda to: to.recv(65536) and to.send(b"HTTP/1.0 400 Bad\r\n\r\n")]
    assert failure(provider.url).startswith("no secure connection")


@pytest.mark.parametrize(
    ("address", "fault"),
    [
        ("socks5://user:hunter2@{closed}", "SOCKS proxy needs PySocks"),
        ("http://user:hunter2@{closed}", "no connection to the proxy"),
        ("htp://user:hunter2@{closed}", "proxy's address is malformed"),
        ("http://user:hunter2@{closed}x", "proxy's address is malformed"),
        ("http://user:hunter2@{open}", "proxy answered with status 407"),
    ],
)
def test_a_proxys_fault_is_laid_on_the_proxy(provider, closed_port, monkeypatch, address, fault):
    if "socks" in address and "socks" in sys.modules:
        fault = "no connection"  # PySocks is installed.
    with Provider() as proxy:
        ports = {"closed": closed_port, "open": f"127.0.0.1:{proxy.server_port}"}
        monkeypatch.setenv("https_proxy", address.format(**ports))
        message = failure(provider.url)
    assert fault in message
    assert "hunter2" not in message


def workbook():
    pd.DataFrame({"price": [199.8]}).to_excel(stream := io.BytesIO())
    return stream.getvalue()


BOOK, PACKED, DEFLATED = workbook(), gzip.compress(CSV), zlib.compress(CSV)
GZIP, DEFLATE = {"Content_Encoding": "gzip"}, {"Content_Encoding": "deflate"}
CUT_AND_WHOLE = {
    "csv": (unframed(CSV[:-3]), unframed(CSV + b"\n"), CSV + b"\n"),
    "length": (reply(CSV[:-3], Content_Length=len(CSV)), reply(CSV), CSV),
    "chunks": (chunked(CSV[:-3], end=b""), chunked(CSV), CSV),
    "gzip": (unframed(PACKED[:-12], **GZIP), unframed(PACKED, **GZIP), CSV),
    "gzip with length": (reply(PACKED[:-12], **GZIP), reply(PACKED, **GZIP), CSV),
    "deflate": (reply(DEFLATED[:-7], **DEFLATE), unframed(DEFLATED, **DEFLATE), CSV),
    "json": (unframed(JSON[:-2]), unframed(JSON), JSON),
    "json with length": (reply(JSON[:-9]), reply(JSON), JSON),
    "xml": (unframed(XML[:-9]), unframed(XML), XML),
    "workbook": (unframed(BOOK[:-200]), unframed(BOOK), BOOK),
    "nothing": (unframed(b""), reply(CSV), CSV),
}


@pytest.mark.parametrize("kind", CUT_AND_WHOLE)
def test_a_cut_off_reply_is_retried_and_a_whole_one_used(provider, kind):
    cut, whole, content = CUT_AND_WHOLE[kind]
    url = provider.serve("/a", cut, cut, cut, whole)
    assert "cut off" in failure(url)
    assert (get(url), len(provider.requests)) == (content, 4)


def test_unpacking_stops_at_the_size_limit(provider):
    packed = gzip.compress(bytes(MOST_BYTES + 1), compresslevel=1)
    assert "over the limit" in failure(provider.serve("/a", reply(packed, **GZIP)))


@pytest.mark.parametrize(
    "answer",
    [
        reply('{"error_code": 400, "error_message": "Not registered"}', 400),
        reply('{"error": {"code": "API_KEY_INVALID", "message": "Not registered"}}', 403),
        reply('<?xml version="1.0"?><error code="400" message="Not registered"/>', 400),
        reply("<html><style>p {color: red}</style><h1>Not&nbsp;registered</h1></html>", 403),
        reply(gzip.compress(b"Not\r\n registered\x07"), 503, **GZIP),
    ],
)
def test_the_providers_reason_is_quoted(provider, answer):
    assert failure(provider.serve("/a", answer)).endswith(' ("Not registered")')


def test_a_status_outlives_a_broken_reason(provider):
    assert failure(provider.serve("/a", reply("No", 403, Content_Length=9))) == "status 403"


@pytest.mark.parametrize(
    "echo",
    [
        KEY,
        KEY.upper(),
        KEY[:12] + "...",
        quote(quote(KEY, safe="")),
        "".join(f"&#{ord(letter)};" for letter in KEY),
        "\x00".join(KEY),
        "x" * 180 + KEY,
        "\x1b[2J\x9b\u202e hunter2",
    ],
)
@pytest.mark.parametrize("wrap", [str, lambda text: json.dumps({"error": text})])
def test_a_reason_shows_no_secret_or_control_character(provider, monkeypatch, echo, wrap):
    monkeypatch.setenv("FRED_API_KEY", KEY)
    url = provider.serve("/a", reply(wrap(f"Refused {echo}"), 400))
    message = failure(url.replace("//", "//user:hunter2@"))
    assert "Refused" in message
    assert "hidden" in message
    assert message.isprintable()
    assert not any(part in message.lower() for part in ("s3cret", "01234", "hunter2"))
