"""Notices what has changed since it last looked."""

from typing import NamedTuple

from diversion.board import status
from diversion.ledger import log
from diversion.ledger.models import Event
from diversion.workflow.models import Diversion


class News(NamedTuple):
    # Agencies whose boards now read differently.
    boards: frozenset[int] = frozenset()
    # Organizations at which something happened, whether or not a board shows it.
    organizations: frozenset[int] = frozenset()


class Lookout:
    def __init__(self) -> None:
        self._seq: int | None = None
        self._boards: frozenset[status.Board] = frozenset()

    def look(self) -> News:
        # Reading the status runs the clock, so an expiry shows on time without any worker.
        boards, seq = frozenset(status.now()), log.head().seq
        news = News()
        if self._seq is not None:
            changed = frozenset(board.pk for board in boards - self._boards)
            news = News(changed, _organizations_concerned(self._seq, seq))
        self._boards, self._seq = boards, seq
        return news


def _organizations_concerned(after: int, through: int) -> frozenset[int]:
    if through == after:
        return frozenset()
    events = Event.objects.filter(seq__gt=after, seq__lte=through).order_by()
    # A colleague signing in changes nobody's page.
    events = events.exclude(kind__startswith="account.")
    places = events.values_list("agency_id", "hospital_id").distinct()
    asked_by_providers = Diversion.objects.filter(pk__in=events.values("diversion_id"))
    providers = asked_by_providers.values_list("provider_id").distinct()
    return frozenset(pk for row in (*places, *providers) for pk in row if pk)
