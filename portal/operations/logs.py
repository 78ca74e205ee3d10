"""One JSON object a line, with the request's id and without secrets."""

import json
import logging
import re
from contextvars import ContextVar
from datetime import UTC, datetime

from django.conf import settings
from django.http import HttpRequest

request_id: ContextVar[str] = ContextVar("request_id", default="")

HIDDEN = "[hidden]"

# A webhook's secret may be anywhere in its address, so only the scheme is kept. The second form
# is how urllib3 quotes the path of a request that failed.
_ADDRESS = re.compile(r"(\b[a-z][a-z0-9+]{1,20}://|\burl: )[^\s\"'<>]+", re.IGNORECASE)
_CREDENTIAL = re.compile(
    r"(\bBearer |\b(?:key|password|secret|token)=)[^\s\"'&,;)]+", re.IGNORECASE
)


def route_of(request: HttpRequest) -> str:
    """The URL's pattern. The path itself may hold an invitation, a reset key or a display's."""
    if request.resolver_match:
        return f"/{request.resolver_match.route}"
    return "/static/" if request.path.startswith("/static/") else "(no route)"


def without_secrets(text: str) -> str:
    secrets = (
        settings.SECRET_KEY,
        *settings.SECRET_KEY_FALLBACKS,
        settings.METRICS_TOKEN,
        settings.EMAIL_HOST_PASSWORD,
    )
    for secret in filter(None, secrets):
        text = text.replace(secret, HIDDEN)
    return _CREDENTIAL.sub(rf"\1{HIDDEN}", _ADDRESS.sub(rf"\1{HIDDEN}", text))


class JsonFormatter(logging.Formatter):
    """Adds the entries of a record's `fields`, which must be safe as they are."""

    def format(self, record: logging.LogRecord) -> str:
        texts = {"message": record.getMessage()}
        if record.exc_info:
            texts["exception"] = self.formatException(record.exc_info)
        request = getattr(record, "request", None)
        if isinstance(request, HttpRequest) and request.path != "/":
            route = route_of(request)
            texts = {name: text.replace(request.path, route) for name, text in texts.items()}
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            **{name: without_secrets(text) for name, text in texts.items()},
            **getattr(record, "fields", {}),
        }
        # Django reports some failures after the last middleware has returned.
        if identifier := request_id.get() or getattr(request, "id", ""):
            line["request_id"] = identifier
        return json.dumps(line, default=str)
