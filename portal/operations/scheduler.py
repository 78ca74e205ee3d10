"""Runs the beat schedule inside the web process, for a portal without Redis."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from celery import Celery
from django.db import close_old_connections, connection

logger = logging.getLogger(__name__)

STOP_SECONDS = 10


@contextmanager
def running(app: Celery) -> Iterator[None]:
    """Each entry has its own thread, so a slow mail server never delays a re-opening."""
    app.loader.import_default_modules()
    stopping = threading.Event()
    threads = [
        threading.Thread(
            target=_repeat,
            args=(app, entry["task"], entry["schedule"], stopping),
            name=name,
            daemon=True,
        )
        for name, entry in app.conf.beat_schedule.items()
    ]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        stopping.set()
        deadline = time.monotonic() + STOP_SECONDS
        for thread in threads:
            thread.join(max(0, deadline - time.monotonic()))


def _repeat(app: Celery, task: str, seconds: float, stopping: threading.Event) -> None:
    while not stopping.is_set():
        began = time.monotonic()
        try:
            app.tasks[task].apply(throw=True)
        except Exception:
            logger.exception("%s failed, and will run again", task)
        close_old_connections()
        stopping.wait(began + seconds - time.monotonic())
    connection.close()
