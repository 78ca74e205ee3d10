"""The `diversion-portal` command."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError, ProgrammingError

from portal.operations import readiness

# What ties a process to a real portal, which the demo and a rehearsal must never touch.
_REAL_PORTAL = ("BASE_URL", "DATABASE_URL", "REDIS_URL", "SECRET_KEY", "SECRET_KEY_FALLBACKS")


def main() -> None:
    with _settings_for(sys.argv[1] if sys.argv[1:] else "help"):
        try:
            # Django would hold this error back, and report the command as unknown.
            import_module(os.environ["DJANGO_SETTINGS_MODULE"])
        except ImproperlyConfigured as error:
            sys.exit(str(error))
        try:
            execute_from_command_line(sys.argv)
        except (OperationalError, ProgrammingError):
            if fault := readiness.fault():
                sys.exit(fault)
            raise


@contextmanager
def _settings_for(command: str) -> Iterator[None]:
    if command == "demo":
        home = Path(os.environ.get("DIVERSION_HOME") or "~/.diversion-portal")
        _isolate("portal.settings.demo", str(home / "demo"))
        yield
    elif command == "rehearse":
        with TemporaryDirectory(prefix="diversion-rehearsal-") as scratch:
            _isolate("portal.settings.rehearsal", scratch)
            yield
    else:
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
        yield


def _isolate(settings_module: str, home: str) -> None:
    for name in _REAL_PORTAL:
        os.environ.pop(name, None)
    os.environ.update(DJANGO_SETTINGS_MODULE=settings_module, DIVERSION_HOME=home)
