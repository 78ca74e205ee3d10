"""Receives a request's whole body before the request is given a thread.

Otherwise a few phones that lost their signal in mid-form would hold every page thread, and a form
that was cut short would be acted on as if it were whole.
"""

import asyncio
from collections.abc import Awaitable, Callable
from http import HTTPStatus
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from django.utils.http import parse_header_parameters

Receive = Callable[[], Awaitable[Any]]
Send = Callable[[Any], Awaitable[None]]
Application = Callable[[Any, Any, Any], Awaitable[None]]

MEGABYTE = 1024 * 1024
# A little over the largest upload, a history file, so that its form gets to explain its own limit.
MAX_BYTES = 120 * MEGABYTE
SILENCE_SECONDS = 60


def whole_bodies(application: Application) -> Application:
    async def buffered(scope: Any, receive: Receive, send: Send) -> None:
        headers = dict(scope["headers"])
        length = int(headers.get(b"content-length", 0))  # The server has checked its form.
        if b"transfer-encoding" in headers:
            # Django would silently take such a body for an empty one.
            await _refuse(send, HTTPStatus.LENGTH_REQUIRED)
        elif not _readable(headers.get(b"content-type", b"")):
            await _refuse(send, HTTPStatus.BAD_REQUEST)
        elif length > MAX_BYTES:
            await _refuse(send, HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        elif not length:
            await application(scope, receive, send)
        else:
            with SpooledTemporaryFile(MEGABYTE) as body:
                if await _received(receive, body):
                    await application(scope, _replay(body, length), send)
                else:
                    await _refuse(send, HTTPStatus.REQUEST_TIMEOUT)

    return buffered


def _readable(content_type: bytes) -> bool:
    """Django parses this header before its error handling starts, and would answer with a 500."""
    try:
        parse_header_parameters(content_type.decode("latin-1"))
    except (LookupError, ValueError):
        return False
    return True


async def _received(receive: Receive, body: IO[bytes]) -> bool:
    while True:
        try:
            message = await asyncio.wait_for(receive(), SILENCE_SECONDS)
        except TimeoutError:
            return False
        if message["type"] == "http.disconnect":
            return False
        body.write(message.get("body", b""))
        if not message.get("more_body"):
            return True


def _replay(body: IO[bytes], length: int) -> Receive:
    body.seek(0)

    async def receive() -> dict[str, object]:
        chunk = body.read(MEGABYTE)
        return {"type": "http.request", "body": chunk, "more_body": body.tell() < length}

    return receive


async def _refuse(send: Send, status: HTTPStatus) -> None:
    headers = [(b"content-type", b"text/plain"), (b"connection", b"close")]
    await send({"type": "http.response.start", "status": status.value, "headers": headers})
    await send({"type": "http.response.body", "body": f"{status.phrase}\n".encode()})
