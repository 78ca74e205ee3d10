"""Logs and metrics."""

from typing import Any

from .environment import WrongSetting, choice, env

METRICS_TOKEN = env.str("METRICS_TOKEN", default="")
if 0 < len(METRICS_TOKEN) < 20:
    raise WrongSetting("METRICS_TOKEN", "at least 20 random characters")

_level = choice("LOG_LEVEL", ("info", "warning", "error")).upper()

LOGGING: dict[str, Any] = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "portal.operations.logs.JsonFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        # Libraries stay at warnings: below that, they print addresses and message bodies.
        **{package: {"level": _level} for package in ("portal", "diversion", "notifications")},
        "django": {"handlers": [], "level": "WARNING"},
        # The request's own line already gives a 4xx status.
        "django.request": {"level": "ERROR"},
    },
}
