"""A provider on 127.0.0.1 that answers from a script."""

import ssl
import subprocess
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


def reply(body=b"", status=200, **headers):
    content = body.encode() if isinstance(body, str) else body

    def answer(request):
        request.send_response(status)
        for name, value in ({"Content_Length": len(content)} | headers).items():
            if value is not None:
                request.send_header(name.replace("_", "-"), str(value))
        request.end_headers()
        request.wfile.write(content)

    return answer


def hang(request):
    request.server.closing.wait(10)


def private_authority(folder):
    """Return a new authority's certificate file, and a TLS context that it signed for loopback."""
    (folder / "request").write_text("[req]\ndistinguished_name=name\n[name]\n")
    (folder / "host").write_text("subjectAltName=IP:127.0.0.1\nauthorityKeyIdentifier=keyid\n")
    new = "req -config request -nodes -newkey rsa:2048"
    for command in (
        f"{new} -x509 -subj /CN=authority -keyout ca.key -out ca.pem -addext keyUsage=keyCertSign "
        "-addext basicConstraints=critical,CA:TRUE -addext subjectKeyIdentifier=hash",
        f"{new} -subj /CN=provider -keyout host.key -out host.csr",
        "x509 -req -in host.csr -CA ca.pem -CAkey ca.key -set_serial 2 -extfile host -out host.pem",
    ):
        subprocess.run(["openssl", *command.split()], cwd=folder, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "host.pem", folder / "host.key")
    return str(folder / "ca.pem"), context


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        parts = urlsplit(self.path)
        self.query = dict(parse_qsl(parts.query))
        self.server.requests.append(self)
        answers = self.server.answers.get(parts.path, [reply(status=404)])
        (answers.pop(0) if len(answers) > 1 else answers[0])(self)

    def do_CONNECT(self):
        """As a proxy, open no tunnel."""
        reply(status=407)(self)

    def log_message(self, *_):
        pass


class Provider(ThreadingHTTPServer):
    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), Handler)
        self.answers, self.requests, self.closing = {}, [], threading.Event()
        # Each greeting acts on one connection before its handshake, and ends it by returning True.
        self.tls, self.greetings = tls, []
        self.address = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def finish_request(self, connection, address):
        if self.greetings and self.greetings.pop(0)(connection):
            return
        with suppress(OSError):  # A client may hang up, or refuse the certificate.
            if self.tls:
                connection = self.tls.wrap_socket(connection, server_side=True)
            with connection:
                super().finish_request(connection, address)

    def serve(self, path, *answers):
        """Give these answers in turn, and the last one from then on."""
        self.answers[path] = list(answers)
        return self.address + path

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()
