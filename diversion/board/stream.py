"""Server-sent events that tell open pages when to refresh.

This is a plain ASGI application: Django's handler would hold a thread and a database connection
for every open stream.
"""

import asyncio
import re
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from http import HTTPStatus
from typing import Any
from urllib.parse import parse_qs

from django.conf import settings
from django.http import parse_cookie

from .live.hub import Hub, Message, Stream
from .live.viewers import Credential
from .models import digest_of

Receive = Callable[[], Awaitable[Any]]
Send = Callable[[Any], Awaitable[None]]

_SESSION_KEY = re.compile(r"[a-z0-9]{8,40}")
_HEADERS = [
    (b"content-type", b"text/event-stream"),
    (b"cache-control", b"no-store"),
    (b"x-accel-buffering", b"no"),
    (b"x-content-type-options", b"nosniff"),
]

_hubs: dict[asyncio.AbstractEventLoop, Hub] = {}


def open_streams() -> int:
    return sum(len(hub.streams) for hub in tuple(_hubs.values()))


def shutdown() -> None:
    """End every open stream, so that a server can stop. Safe from any thread or signal handler."""
    for hub in tuple(_hubs.values()):
        with suppress(RuntimeError):  # Its loop has closed already.
            hub.loop.call_soon_threadsafe(hub.hang_up)


async def application(scope: Mapping[str, Any], receive: Receive, send: Send) -> None:
    if scope["method"] != "GET":
        await _refuse(send, HTTPStatus.METHOD_NOT_ALLOWED)
        return
    credential = _credential(scope)
    if credential is None:
        await _refuse(send, HTTPStatus.FORBIDDEN)
        return
    loop = asyncio.get_running_loop()
    if loop not in _hubs:
        _hubs[loop] = Hub()
    hub, stream = _hubs[loop], Stream(credential)
    hub.add(stream)
    departure = loop.create_task(_close_on_departure(stream, receive))
    try:
        await _relay(stream, send)
    finally:
        departure.cancel()
        hub.remove(stream)
        if not hub.streams:
            _hubs.pop(loop).close()


def _credential(scope: Mapping[str, Any]) -> Credential | None:
    if keys := parse_qs(scope["query_string"].decode("latin-1")).get("key"):
        return Credential(display_digest=digest_of(keys[0]))
    header = b"; ".join(value for name, value in scope["headers"] if name == b"cookie")
    session_key = parse_cookie(header.decode("latin-1")).get(settings.SESSION_COOKIE_NAME, "")
    return Credential(session_key) if _SESSION_KEY.fullmatch(session_key) else None


async def _relay(stream: Stream, send: Send) -> None:
    message = await stream.get()
    if message is not Message.HELLO:
        denied = message is Message.DENIED
        await _refuse(send, HTTPStatus.FORBIDDEN if denied else HTTPStatus.SERVICE_UNAVAILABLE)
        return
    await send({"type": "http.response.start", "status": 200, "headers": _HEADERS})
    while message not in (Message.DENIED, Message.CLOSE):
        await send({"type": "http.response.body", "body": message.value, "more_body": True})
        message = await stream.get()
    await send({"type": "http.response.body", "body": message.value})


async def _close_on_departure(stream: Stream, receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass
    stream.put(Message.CLOSE)


async def _refuse(send: Send, status: HTTPStatus) -> None:
    headers = [(b"content-type", b"text/plain"), (b"allow", b"GET")]
    await send({"type": "http.response.start", "status": status.value, "headers": headers})
    await send({"type": "http.response.body", "body": status.phrase.encode()})
