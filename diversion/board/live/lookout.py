"""Notices what has changed since it last looked."""

from typing import NamedTuple

from diversion.ledger import log
from diversion.ledger.models import Event


class News(NamedTuple):
    # Agencies whose boards now read differently.
    boards: frozenset[int] = frozenset()
    # Organizations at which something happened, whether or not a board shows it.
    organizations: frozenset[int] = frozenset()


class Lookout:
    def __init__(self) -> None:
        self._seq: int | None = None

    def look(self) -> News:
        seen, self._seq = self._seq, log.head().seq
        if seen is None or seen == self._seq:
            return News()
        events = Event.objects.filter(seq__gt=seen, seq__lte=self._seq).order_by()
        places = events.values_list("agency_id", "hospital_id").distinct()
        return News(organizations=frozenset(pk for place in places for pk in place if pk))
