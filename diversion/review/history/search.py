"""Finding episodes, a page at a time, at a cost that doesn't grow with the years."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet

from diversion.review.periods import DAY, midnight
from diversion.review.scope import Scope
from diversion.workflow.models import Diversion, Signature

# An outcome to filter by, beside the states: any request that diverted ambulances.
TOOK_EFFECT = "took_effect"

_SEARCHED = (
    *("hospital__name", "category_name", "reason_name", "description"),
    *("requested_by_name", "ended_by_name", "outcome_note"),
)


@dataclass(frozen=True)
class Search:
    q: str = ""
    hospital: int | None = None
    category: str = ""
    reason: str = ""
    signer: str = ""
    outcome: str = ""
    source: str = ""
    first: date | None = None
    last: date | None = None

    def episodes_in(self, scope: Scope) -> QuerySet[Diversion]:
        """One request for each episode that matches: the earliest in it that does."""
        matching = scope.diversions().filter(self._exact(), self._dates(scope), self._words())
        earlier = matching.filter(
            Q(pk=OuterRef("episode")) | Q(episode=OuterRef("episode")), pk__lt=OuterRef("pk")
        )
        return matching.filter(Q(episode=None) | ~Exists(earlier))

    def _exact(self) -> Q:
        wanted = {
            "hospital": self.hospital,
            "category": self.category,
            "reason": self.reason,
            "source": self.source,
            "state": self.outcome,
        }
        condition = Q()
        if self.outcome == TOOK_EFFECT:
            del wanted["state"]
            condition = Q(started_at__isnull=False)
        return condition & Q(**{name: value for name, value in wanted.items() if value})

    def _dates(self, scope: Scope) -> Q:
        """Running on one of the days or, if it never started, waiting on one."""
        condition = Q()
        if self.first:
            start = midnight(self.first, scope.agency.zone)
            condition &= Q(ended_at__gte=start) | Q(ended_at=None)
        if self.last:
            end = midnight(self.last + DAY, scope.agency.zone)
            condition &= Q(requested_at__lt=end) & (Q(started_at__lt=end) | Q(started_at=None))
        return condition

    def _words(self) -> Q:
        condition = Q()
        for word in self.q.split():
            anywhere = Q(*((f"{name}__icontains", word) for name in _SEARCHED), _connector=Q.OR)
            anywhere |= _signed(Q(name__icontains=word))
            if (number := word.removeprefix("#")).isdecimal():
                anywhere |= Q(pk=int(number))
            condition &= anywhere
        if self.signer:
            condition &= _signed(Q(name__icontains=self.signer) | Q(initials__iexact=self.signer))
        return condition


def _signed(signer: Q) -> Q:
    return Q(pk__in=Signature.objects.filter(signer).values("diversion"))


class Place(NamedTuple):
    """A request's position in the history, which runs from the newest to the oldest."""

    requested_at: datetime
    pk: int


def older_than(place: Place | None, requests: QuerySet[Diversion]) -> QuerySet[Diversion]:
    requests = requests.order_by("-requested_at", "-pk")
    if place is None:
        return requests
    return requests.filter(requested_at__lte=place.requested_at).exclude(
        requested_at=place.requested_at, pk__gte=place.pk
    )


def newer_than(place: Place, requests: QuerySet[Diversion]) -> QuerySet[Diversion]:
    """Nearest first."""
    later = requests.filter(requested_at__gte=place.requested_at).order_by("requested_at", "pk")
    return later.exclude(requested_at=place.requested_at, pk__lte=place.pk)
