"""The web server, which finishes the requests it has taken before it stops."""

import gc
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from signal import SIGINT, SIGTERM, signal

import uvicorn
from django.conf import settings

from diversion.board import stream

DRAIN_SECONDS = 15
# Longer than a proxy keeps an idle connection, or it could send a request down a closing one.
KEEP_ALIVE_SECONDS = 130


class Server(uvicorn.Server):
    def __init__(self) -> None:
        config = uvicorn.Config(
            "portal.asgi:application",
            access_log=False,
            forwarded_allow_ips=settings.TRUSTED_PROXIES,
            lifespan="off",
            log_config=None,
            server_header=False,
            timeout_graceful_shutdown=DRAIN_SECONDS,
            timeout_keep_alive=KEEP_ALIVE_SECONDS,
            ws="none",
        )
        config.load()
        # What is loaded by now stays. Searching it for garbage would stall every page at times.
        gc.freeze()
        super().__init__(config)

    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Uvicorn's own raises the signal again afterward, killing any sweep in progress."""
        previous = {number: signal(number, self.handle_exit) for number in (SIGINT, SIGTERM)}
        try:
            yield
        finally:
            for number, handler in previous.items():
                signal(number, handler)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        # Streams never finish by themselves. Their pages reconnect, to another process if any.
        stream.shutdown()
        await super().shutdown(sockets)
