"""Writing to the event log, and the lock that puts every act in one order."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple, Protocol

from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection, transaction
from django.dispatch import Signal
from django.utils import timezone

from .models import Event

# Sent once a transaction has committed, with the `events` that it wrote.
recorded = Signal()

_WRITE_LOCK = 503


class Actor(Protocol):
    @property
    def pk(self) -> int: ...

    @property
    def name(self) -> str: ...


class Head(NamedTuple):
    seq: int
    digest: str

    def __str__(self) -> str:
        """As printed, and as `verify_log --head` takes it."""
        return f"{self.seq}:{self.digest}"


@dataclass
class _Turn:
    now: datetime
    events: list[Event] = field(default_factory=list)


_turn: ContextVar[_Turn | None] = ContextVar("ledger_turn", default=None)


@contextmanager
def exclusive() -> Iterator[datetime]:
    """A transaction that no other act overlaps. Yields the time at which its turn came.

    The hash chain needs one order for all events, so the same lock settles every race between
    acts. Re-read rows inside it, and keep slow work such as hashing or mail outside it.
    """
    if turn := _turn.get():
        kept = len(turn.events)
        try:
            with transaction.atomic():
                yield turn.now
        except BaseException:
            del turn.events[kept:]
            raise
        return
    with transaction.atomic():
        # SQLite's IMMEDIATE transactions already exclude one another.
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_WRITE_LOCK])
        turn = _Turn(timezone.now())
        token = _turn.set(turn)
        try:
            yield turn.now
        finally:
            _turn.reset(token)
        if events := turn.events:
            transaction.on_commit(lambda: recorded.send_robust(sender=Event, events=events))


def head() -> Head:
    """The latest event's number and digest; (0, "") while the log is empty."""
    latest = Event.objects.order_by("-seq").values_list("seq", "digest").first()
    return Head(*latest) if latest else Head(0, "")


def record(
    kind: str,
    summary: str,
    *,
    actor: Actor | None,
    agency_id: int | None = None,
    hospital_id: int | None = None,
    diversion_id: int | None = None,
    occurred_at: datetime | None = None,
    data: Mapping[str, object] | None = None,
) -> Event:
    """Append an event. With no `actor`, the clock or an operator's command did it."""
    turn = _turn.get()
    if turn is None:
        raise RuntimeError("Record an event inside exclusive(), together with its change.")
    previous = Head(turn.events[-1].seq, turn.events[-1].digest) if turn.events else head()
    event = Event(
        seq=previous.seq + 1,
        kind=kind,
        occurred_at=occurred_at or turn.now,
        recorded_at=turn.now,
        actor_id=actor.pk if actor else None,
        actor_name=actor.name if actor else "",
        agency_id=agency_id,
        hospital_id=hospital_id,
        diversion_id=diversion_id,
        summary=summary,
        payload=json.dumps(data or {}, cls=DjangoJSONEncoder, sort_keys=True),
        previous_digest=previous.digest,
    )
    event.digest = event.digest_as(event.seq)
    event.save(force_insert=True)
    turn.events.append(event)
    return event
