"""Real SMTP and HTTP servers on loopback that can be told to misbehave."""

import asyncio
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

from tests.processes.servers import Smtp


class MoodySmtp(Smtp):
    """`replies` maps an address to its refusal. It says nothing while `hangs_on(address)`."""

    def __init__(self):
        super().__init__()
        self.replies = {}
        self.hangs_on = lambda address: False
        self.hung = 0

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        self.hung += self.hangs_on(address)
        while self.hangs_on(address):
            await asyncio.sleep(0.02)
        if address in self.replies:
            return self.replies[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"


class _Recorder(BaseHTTPRequestHandler):
    def do_POST(self):
        server = self.server
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        server.requests.append(SimpleNamespace(path=self.path, headers=self.headers, body=body))
        server.awake.wait()
        self.send_response(server.status)
        for name, value in server.headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(server.body)

    do_GET = do_POST  # noqa: N815

    def log_message(self, *_):
        pass


@contextmanager
def http_server():
    """Keeps `requests`, and answers with its `status`, `headers` and `body` while `awake`."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Recorder) as server:
        server.requests, server.status, server.headers, server.body = [], 200, {}, b""
        server.url = f"http://127.0.0.1:{server.server_port}"
        server.awake = threading.Event()
        server.awake.set()
        server.handle_error = lambda *_: None
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield server
        server.awake.set()
        server.shutdown()
