"""A provider on 127.0.0.1 that answers from a script."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


def reply(body=b"", status=200, **headers):
    content = body.encode() if isinstance(body, str) else body

    def answer(request):
        request.send_response(status)
        for name, value in ({"Content_Length": len(content)} | headers).items():
            request.send_header(name.replace("_", "-"), str(value))
        request.end_headers()
        request.wfile.write(content)

    return answer


def hang(request):
    request.server.closing.wait(10)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        parts = urlsplit(self.path)
        self.query = dict(parse_qsl(parts.query))
        self.server.requests.append(self)
        answers = self.server.answers.get(parts.path, [reply(status=404)])
        (answers.pop(0) if len(answers) > 1 else answers[0])(self)

    def log_message(self, *_):
        pass


class Provider(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.answers, self.requests, self.closing = {}, [], threading.Event()
        self.address = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def serve(self, path, *answers):
        """Give these answers in turn, and the last one from then on."""
        self.answers[path] = list(answers)
        return self.address + path

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()
