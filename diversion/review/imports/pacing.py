"""Long work in short transactions that leave room for everyone else's."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

# SQLite has no queue for its write lock. Whoever waits tries again, at most 0.1 s apart, and so
# is sure to find it free only during a pause that is longer than that.
_WORK_SECONDS = 0.1
_PAUSE_SECONDS = 0.12


class Pacer:
    def __init__(self) -> None:
        self._rested_at = time.monotonic()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with transaction.atomic():
            yield
        if connection.vendor == "sqlite" and time.monotonic() - self._rested_at > _WORK_SECONDS:
            time.sleep(_PAUSE_SECONDS)
            self._rested_at = time.monotonic()
