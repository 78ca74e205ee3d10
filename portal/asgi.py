"""What the web server runs: Django's pages, and beside them the live stream.

Pages go through WSGI on a few threads, which is several times faster than Django's ASGI handler.
"""

import os
from typing import Any

from a2wsgi import WSGIMiddleware
from django.core.wsgi import get_wsgi_application

from portal.operations.bodies import whole_bodies

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

PAGE_THREADS = 8

_django: Any = get_wsgi_application()
_pages = whole_bodies(WSGIMiddleware(_django, workers=PAGE_THREADS))

from diversion.board import stream  # noqa: E402  (its models need Django set up)


async def application(scope: Any, receive: Any, send: Any) -> None:
    await (stream.application if scope["path"] == "/stream" else _pages)(scope, receive, send)
