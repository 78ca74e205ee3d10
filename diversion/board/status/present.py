"""The boards as they stand, kept in each process for as long as they are provably true.

Two things change a board: an act, which always adds to the event log, and the clock. So a reading
holds while the log's head is the same and the clock's next appointment is still ahead. Checking
that costs one query, and relies on no message from any other process.
"""

import threading
from datetime import datetime, timedelta
from typing import NamedTuple

from django.utils import timezone

from diversion.ledger import log
from diversion.workflow import clock

from .reading import read
from .shapes import Boards

# Bounds the harm of a change made behind the log's back, such as by hand in SQL.
LONGEST_KEPT = timedelta(seconds=30)


class _Reading(NamedTuple):
    boards: Boards
    head: log.Head
    taken_at: datetime
    good_until: datetime

    def holds(self, head: log.Head) -> bool:
        return head == self.head and self.taken_at <= timezone.now() < self.good_until


_latest: _Reading | None = None
# After a change, every open page asks at once. One thread reads for them all.
_one_reader = threading.Lock()


def now() -> Boards:
    global _latest
    if (reading := _latest) and reading.holds(log.head()):
        return reading.boards
    clock.catch_up()
    with _one_reader:
        # The head comes first: an act that lands during the reading then discards it.
        head = log.head()
        if not (_latest and _latest.holds(head)):
            _latest = _take_reading(head)
        return _latest.boards


def _take_reading(head: log.Head) -> _Reading:
    taken_at = timezone.now()
    boards, turns = read(taken_at)
    if wake := clock.next_wake():
        turns.append(wake)
    return _Reading(boards, head, taken_at, min([taken_at + LONGEST_KEPT, *turns]))
