"""Tells every web process that the event log has grown.

The bell carries no news and may go unheard: each process also reads the log every second, so
without Redis a change shows a moment later, and is never missed.
"""

import asyncio
import logging
import threading
from collections.abc import Callable
from contextlib import suppress

import redis
import redis.asyncio
from django.conf import settings

logger = logging.getLogger(__name__)

CHANNEL = "diversion-portal:recorded"
TIMEOUT_SECONDS = 2
RETRY_SECONDS = 2
QUIET_SECONDS = 30

# Called on the writer's thread, so each must return at once.
local_listeners: set[Callable[[], None]] = set()


class _Publisher(threading.Thread):
    """Publishes from a thread of its own, so that a Redis that hangs holds up no write."""

    def __init__(self, url: str) -> None:
        super().__init__(name="board-bell", daemon=True)
        self.url = url
        self.rung = threading.Event()

    def run(self) -> None:
        client = redis.Redis.from_url(
            self.url, socket_timeout=TIMEOUT_SECONDS, socket_connect_timeout=TIMEOUT_SECONDS
        )
        while self.rung.wait():
            self.rung.clear()
            with suppress(redis.RedisError, OSError):
                client.publish(CHANNEL, b"")


_publisher: _Publisher | None = None


def ring(**_: object) -> None:
    global _publisher
    for listener in tuple(local_listeners):
        listener()
    if not settings.REDIS_URL:
        return
    publisher = _publisher
    # A forked worker inherits the object, but not its thread.
    if publisher is None or not publisher.is_alive() or publisher.url != settings.REDIS_URL:
        publisher = _publisher = _Publisher(settings.REDIS_URL)
        publisher.start()
    publisher.rung.set()


async def listen(heard: Callable[[], None]) -> None:
    """Call `heard` whenever another process rings, until cancelled."""
    warned = False
    while settings.REDIS_URL:
        client = redis.asyncio.Redis.from_url(
            settings.REDIS_URL,
            socket_connect_timeout=TIMEOUT_SECONDS,
            health_check_interval=QUIET_SECONDS,
        )
        try:
            async with client, client.pubsub() as subscription:
                await subscription.subscribe(CHANNEL)
                while True:
                    if await subscription.get_message(timeout=QUIET_SECONDS):
                        warned = False
                        heard()
        except (redis.RedisError, OSError) as error:
            if not warned:
                logger.warning("Live pages update each second until Redis is back: %s", error)
            warned = True
            await asyncio.sleep(RETRY_SECONDS)
