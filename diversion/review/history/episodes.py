"""A request and its renewals, read as one. Plain tuples, since an export reads millions."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from diversion.policy.vocabulary import Slot
from diversion.workflow.models import Diversion, Pause, Signature, Source
from diversion.workflow.states import State

from .search import Place


class Request(NamedTuple):
    pk: int
    episode_id: int | None
    hospital_name: str
    category: str
    category_name: str
    reason_name: str
    description: str
    source: str
    state: str
    suspended: bool
    requested_at: datetime
    requested_by_name: str
    started_at: datetime | None
    ended_at: datetime | None
    ended_by_name: str
    outcome_note: str

    @property
    def place(self) -> Place:
        return Place(self.requested_at, self.pk)

    @property
    def first_id(self) -> int:
        return self.episode_id or self.pk


@dataclass(slots=True)
class Episode:
    requests: list[Request]
    as_of: datetime
    signers: list[str] = field(default_factory=list)
    suspended: timedelta = timedelta()

    @property
    def first(self) -> Request:
        return self.requests[0]

    @property
    def last(self) -> Request:
        """The request that decides the outcome: a renewal counts once it has taken effect."""
        return next((each for each in reversed(self.requests) if each.started_at), self.first)

    @property
    def renewals(self) -> int:
        return sum(each.started_at is not None for each in self.requests[1:])

    @property
    def unused_renewals(self) -> list[str]:
        """What became of each renewal that has not taken effect."""
        return [State(each.state).label for each in self.requests[1:] if not each.started_at]

    @property
    def ended_at(self) -> datetime | None:
        return self.last.ended_at if self.first.started_at else None

    @property
    def diverted(self) -> timedelta | None:
        """Time on diversion so far, without the time suspended."""
        if self.first.started_at is None:
            return None
        return (self.ended_at or self.as_of) - self.first.started_at - self.suspended

    @property
    def outcome(self) -> str:
        return "Suspended" if self.tag == "suspended" else State(self.last.state).label

    @property
    def tag(self) -> str:
        """The kind of status tag that shows the outcome."""
        last = self.last
        if last.state == State.ACTIVE:
            return "suspended" if last.suspended else "diverting"
        return "neutral" if last.ended_at else "pending"

    @property
    def source(self) -> Source:
        return Source(self.first.source)


def read_requests(diversions: QuerySet[Diversion], limit: int | None = None) -> list[Request]:
    rows = diversions.annotate(hospital_name=F("hospital__name")).values_list(*Request._fields)
    return [Request._make(row) for row in rows[:limit]]


def episodes_of(found: list[Request]) -> list[Episode]:
    """The episode around each request, in three queries at most."""
    now = timezone.now()
    # An imported row stands alone: nothing renews, signs or suspends it.
    first_ids = [request.first_id for request in found if request.source != Source.IMPORT]
    family = Diversion.objects.filter(Q(pk__in=first_ids) | Q(episode__in=first_ids))
    members = defaultdict(list)
    for request in read_requests(family.order_by("pk")):
        members[request.first_id].append(request)
    episodes = [Episode(members.get(request.first_id) or [request], now) for request in found]

    owner = {r.pk: e for e in episodes for r in e.requests if r.source != Source.IMPORT}
    signatures = Signature.objects.filter(diversion__in=owner, voided_at=None)
    for pk, slot, name, verbal in signatures.values_list("diversion", "slot", "name", "verbal"):
        signer = f"{name} ({Slot(slot).label}{', verbal' if verbal else ''})"
        if signer not in owner[pk].signers:
            owner[pk].signers.append(signer)
    pauses = Pause.objects.filter(diversion__in=owner)
    for pk, started_at, ended_at in pauses.values_list("diversion", "started_at", "ended_at"):
        owner[pk].suspended += (ended_at or owner[pk].ended_at or now) - started_at
    return episodes


def episode_of(diversion: Diversion) -> Episode:
    return episodes_of(read_requests(Diversion.objects.filter(pk=diversion.pk)))[0]
