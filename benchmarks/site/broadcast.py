"""A bare ASGI broadcast: a GET listens, and a POST's body goes to everyone who does."""

import asyncio
from typing import Any

_listeners: list[Any] = []


async def application(scope: Any, receive: Any, send: Any) -> None:
    await send({"type": "http.response.start", "status": 200})
    if scope["method"] == "GET":
        _listeners.append(send)
        await send({"type": "http.response.body", "body": b"event: hello\n\n", "more_body": True})
        await asyncio.Event().wait()
    message = {"type": "http.response.body", "body": (await receive())["body"], "more_body": True}
    for listener in _listeners:
        await listener(message)
    await send({"type": "http.response.body"})
