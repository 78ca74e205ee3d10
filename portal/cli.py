"""The `diversion-portal` command."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from django.core.management import execute_from_command_line
from django.db import OperationalError, ProgrammingError

from portal import __version__
from portal.operations import readiness
from portal.operations.overview import overview

# What ties a process to a real portal, which the demo and a rehearsal must never touch.
_REAL_PORTAL = ("BASE_URL", "DATABASE_URL", "REDIS_URL", "SECRET_KEY", "SECRET_KEY_FALLBACKS")


def main() -> None:
    arguments = sys.argv[1:] or ["help"]
    if arguments in (["version"], ["--version"]):
        print(__version__)
        return
    with _settings_for(arguments[0]):
        readiness.load_settings()
        if arguments in (["help"], ["--help"], ["-h"]):
            print(overview())
            return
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
