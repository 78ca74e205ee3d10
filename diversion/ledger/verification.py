"""Checking the event log's hash chain."""

from collections.abc import Iterator

from .log import Head
from .models import Event

_BATCH = 2000


class BrokenChain(Exception):
    """Names the first event that is not as it was written."""

    def __init__(self, seq: int, fate: str) -> None:
        super().__init__(f"Event {seq} was {fate}.")
        self.seq = seq


def verify(printed: Head | None = None) -> Head:
    """Check every event, and return the head.

    `printed` is a head kept outside the database, whose digest may be cut short. Only that can
    show that the end was cut off, or that the whole chain was computed anew.
    """
    head = Head(0, "")
    for event in _events():
        if event.seq != head.seq + 1 or event.previous_digest != head.digest or not _fits(event):
            raise _diagnose(event, head)
        head = Head(event.seq, event.digest)
        if printed and printed.seq == head.seq and not head.digest.startswith(printed.digest):
            raise BrokenChain(
                head.seq, "printed with another digest: it or an earlier event was rewritten"
            )
    if printed and printed.seq > head.seq:
        raise BrokenChain(head.seq + 1, f"removed: the log once ran to event {printed.seq}")
    return head


def _events() -> Iterator[Event]:
    """A batch at a time, so that neither memory nor a long transaction grows with the log."""
    batch = list(Event.objects.all()[:_BATCH])
    while batch:
        yield from batch
        batch = list(Event.objects.filter(seq__gt=batch[-1].seq)[:_BATCH])


def _fits(event: Event, *, shift: int = 0) -> bool:
    """Whether the digest matches the content, had the event's number been `shift` higher."""
    try:
        return event.digest == event.digest_as(event.seq + shift)
    except (AttributeError, TypeError):
        # SQLite lets any column hold anything.
        return False


def _diagnose(event: Event, before: Head) -> BrokenChain:
    """Tell what was done at `event`, the first that doesn't follow from those before it."""
    linked = event.previous_digest == before.digest
    if event.seq < 1:
        return BrokenChain(event.seq, "inserted")
    if event.seq > before.seq + 1:
        if linked or not _fits(event):
            return BrokenChain(event.seq, f"inserted or moved: event {before.seq + 1} is missing")
        return BrokenChain(before.seq + 1, "removed")
    if _fits(event):
        return BrokenChain(before.seq or event.seq, "changed, and given a new digest")
    if _fits(event, shift=1):
        return BrokenChain(event.seq, "removed or moved, and the next took its number")
    if _fits(event, shift=-1) and event.digest != before.digest:
        return BrokenChain(before.seq, "inserted, and later events were renumbered")
    following = Event.objects.filter(seq__gt=event.seq).first()
    skipped = following.previous_digest == before.digest if following else not linked
    return BrokenChain(event.seq, "inserted" if skipped else "changed")
