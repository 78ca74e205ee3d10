"""Many open event streams, read by one thread."""

import select
import socket
import time
from collections.abc import Iterable, Mapping
from urllib.parse import urlsplit

PATIENCE_SECONDS = 60


class Crowd:
    def __init__(self, url: str) -> None:
        self._address = urlsplit(url)
        self._sockets: dict[int, socket.socket] = {}
        self._poll = select.epoll()

    def join(self, listeners: Iterable[Mapping[str, str]]) -> None:
        """Open a stream with each set of headers, and wait until all have been greeted."""
        joined = set()
        for headers in listeners:
            stream = socket.create_connection((self._address.hostname, self._address.port))
            lines = [f"{name}: {value}" for name, value in headers.items()]
            request = ["GET /stream HTTP/1.1", f"Host: {self._address.netloc}", *lines, "", ""]
            stream.sendall("\r\n".join(request).encode())
            self._sockets[stream.fileno()] = stream
            self._poll.register(stream, select.EPOLLIN)
            joined.add(stream.fileno())
        self._wait(b"event: hello", joined)

    def last_to_hear(self, message: bytes) -> float:
        """The `perf_counter` at which the last stream had it."""
        self._wait(message, set(self._sockets))
        return time.perf_counter()

    def forget(self) -> None:
        """Drop what has come so far, so that it can't pass for the next message."""
        for number, _ in self._poll.poll(0, len(self._sockets)):
            self._sockets[number].recv(4096)

    def close(self) -> None:
        self._poll.close()
        for stream in self._sockets.values():
            stream.close()

    def _wait(self, message: bytes, waiting: set[int]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while waiting:
            if time.monotonic() > deadline:
                raise TimeoutError(f"{len(waiting)} streams never got {message!r}.")
            for number, _ in self._poll.poll(1):
                received = self._sockets[number].recv(4096)
                if not received:
                    raise ConnectionError("The server closed a stream.")
                if message in received:
                    waiting.discard(number)
