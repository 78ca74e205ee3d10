"""What the web server runs: Django's pages, and beside them the live stream.

Pages go through WSGI on a few threads, which is several times faster than Django's ASGI handler.
"""

import os
from typing import Any

from a2wsgi import WSGIMiddleware
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

PAGE_THREADS = 8

_django: Any = get_wsgi_application()
_pages = WSGIMiddleware(_django, workers=PAGE_THREADS)

from diversion.board import stream  # noqa: E402  (its models need Django set up)


async def application(scope: Any, receive: Any, send: Any) -> None:
    is_stream = scope["type"] == "http" and scope["path"] == "/stream"
    await (stream.application if is_stream else _pages)(scope, receive, send)
