"""Gives each request an id, a line in the log and a place in the metrics."""

import logging
import re
import time
import uuid
from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase

from .logs import request_id, route_of
from .metrics import REQUEST_SECONDS

logger = logging.getLogger("portal.requests")

Handler = Callable[[HttpRequest], HttpResponseBase]

_PLAIN_ID = re.compile(r"[A-Za-z0-9-]{8,64}")


def log_requests(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        offered = request.META.get("HTTP_X_REQUEST_ID", "")
        identifier = offered if _PLAIN_ID.fullmatch(offered) else uuid.uuid4().hex
        request.id = identifier  # type: ignore[attr-defined]
        token = request_id.set(identifier)
        began = time.perf_counter()
        try:
            response = get_response(request)
            response["X-Request-ID"] = identifier
            seconds = time.perf_counter() - began
            _log(request, response, seconds)
            REQUEST_SECONDS.labels(f"{response.status_code // 100}xx").observe(seconds)
            return response
        finally:
            request_id.reset(token)

    return middleware


def _log(request: HttpRequest, response: HttpResponseBase, seconds: float) -> None:
    # Asking request.user would cost two queries on requests that never needed it.
    person = getattr(request, "_cached_user", None)
    fields = {
        "method": request.method,
        "route": route_of(request),
        "status": response.status_code,
        "ms": round(seconds * 1000, 1),
        "person": person and person.pk,
        "client": request.META.get("REMOTE_ADDR"),
    }
    logger.info("Request", extra={"fields": fields})
