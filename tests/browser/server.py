"""The portal on a loopback port, in a thread, so that it shares the test's database and clock."""

import socket
import threading
import time
from contextlib import contextmanager

import uvicorn
from a2wsgi import WSGIMiddleware
from django.core.handlers.wsgi import WSGIHandler

from diversion.board import stream


def _application():
    pages = WSGIMiddleware(WSGIHandler(), workers=4)

    async def route(scope, receive, send):
        await (stream.application if scope["path"] == "/stream" else pages)(scope, receive, send)

    return route


class Server:
    def __init__(self, url, uvicorn_server):
        self.url = url
        self._state = uvicorn_server.server_state

    def drain(self):
        """Wait for requests in flight, which would otherwise race the database's flush."""
        stream.shutdown()
        _wait_until(lambda: not self._state.tasks, "requests to finish")


def _wait_until(condition, what):
    for _ in range(2000):
        if condition():
            return
        time.sleep(0.01)
    raise TimeoutError(f"gave up waiting for {what}")


@contextmanager
def serving():
    config = uvicorn.Config(_application(), lifespan="off", log_config=None, access_log=False)
    server = uvicorn.Server(config)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        _wait_until(lambda: server.started, "the server to start")
        try:
            yield Server(url, server)
        finally:
            server.should_exit = True
            thread.join(10)
