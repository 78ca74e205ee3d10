"""A period's diversions of one service, with the hospitals' reviews of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import tzinfo
from functools import cached_property

from django.db.models import Q, QuerySet

from diversion.audits.selection import Selection
from diversion.audits.wording import DEFAULT_DEADLINE, day_of, length_of, moment_of
from diversion.directory.models import Person
from diversion.policy.vocabulary import Party, Service
from diversion.review.history.episodes import Episode, episodes_of, read_requests
from diversion.review.hours.tally import Stretches, Tally
from diversion.workflow.models import Diversion, Duty, DutyKind, DutyState

from .notices import quote_notices
from .parts import begin, deadline_of, finish, known_facts, lines, outcome_of, section

# A PDF is made while its reader waits.
MOST_REQUESTS = 500


@dataclass(frozen=True)
class Agenda:
    """What a committee has before it."""

    selection: Selection
    service: Service

    def _diversions(self) -> QuerySet[Diversion]:
        return self.selection.diversions().filter(service=self.service)

    def _requests(self) -> QuerySet[Diversion]:
        """Those that ran in the period, and those made in it that never started."""
        period = self.selection.period
        ran = Q(started_at__lt=period.end) & (Q(ended_at__gt=period.start) | Q(live=True))
        unused = Q(started_at=None) & self.selection.during("requested_at")
        return self._diversions().filter(ran | unused)

    @cached_property
    def is_too_long(self) -> bool:
        return self._requests().count() > MOST_REQUESTS

    @cached_property
    def episodes(self) -> list[Episode]:
        found = read_requests(self._requests().order_by("requested_at", "pk"))
        return episodes_of(list({each.first_id: each for each in found}.values()))

    @property
    def diverted(self) -> list[Episode]:
        return [each for each in self.episodes if each.first.started_at]

    @property
    def not_diverted(self) -> list[Episode]:
        return [each for each in self.episodes if not each.first.started_at]

    @cached_property
    def tally(self) -> Tally:
        return Tally.of(self._diversions(), self.selection.period)

    @property
    def by_hospital(self) -> list[tuple[str, Stretches]]:
        named = [(self.tally.names[pk], each) for pk, each in self.tally.by_hospital.items()]
        return sorted(named, key=lambda pair: (-pair[1].hours, pair[0]))

    @property
    def hours(self) -> float:
        return sum(each.hours for each in self.tally.by_hospital.values())

    @cached_property
    def reviews(self) -> list[Duty]:
        """What is owed in writing for these episodes, or was still owed for earlier ones."""
        period = self.selection.period
        ours = Q(diversion__in=[r.pk for episode in self.episodes for r in episode.requests])
        carried = Q(opened_at__lt=period.end) & (Q(closed_at=None) | Q(closed_at__gte=period.start))
        written = self.selection.duties().filter(
            ours | carried, kind=DutyKind.NOTICE, diversion__service=self.service
        )
        owed = written.filter(owed_by=Party.HOSPITAL).exclude(state=DutyState.NOT_NEEDED)
        return list(owed.select_related("hospital").order_by("pk"))

    @property
    def reviews_owed(self) -> int:
        return sum(duty.closed_at is None for duty in self.reviews)


def committee_packet(agenda: Agenda, reader: Person) -> bytes:
    selection, service = agenda.selection, agenda.service.label
    period, zone = selection.period, selection.period.zone
    place = selection.hospitals()[0] if selection.hospital else selection.scope
    subtitle = f"{place} · {day_of(period.first)} to {day_of(period.last)}"
    document = begin(f"{service} committee packet", subtitle, reader, zone)
    known_facts(document, _totals(agenda))
    document.note("Hours are cut to the period, and leave out time suspended.")
    section(
        document,
        "By hospital",
        {"Hospital": 8, "Episodes": 2, "Hours": 2, "Hours suspended": 3},
        [
            [name, f"{each.episodes:,}", f"{each.hours:,.2f}", f"{each.suspended_hours:,.2f}"]
            for name, each in agenda.by_hospital
        ],
        otherwise="No hospital diverted.",
    )
    section(
        document,
        "Diversions",
        {"Hospital": 3.3, "Began, and length": 3.9, "Reason": 3.7, "Authorized by": 6.1},
        [_diversion_row(each, zone) for each in agenda.diverted],
        otherwise="There was none.",
    )
    section(
        document,
        "Requests that did not take effect",
        {"Hospital": 4, "Requested": 4.2, "Reason": 4.4, "Outcome": 4.4},
        [_request_row(each, zone) for each in agenda.not_diverted],
        otherwise="There was none.",
    )
    section(
        document,
        "Internal reviews",
        {"Hospital": 4, "Owed": 4.6, "Due": 4.2, "Outcome": 4.2},
        [_review_row(each, zone) for each in agenda.reviews],
        otherwise="None was owed.",
    )
    if any(each.due_by_default for each in agenda.reviews):
        document.note(DEFAULT_DEADLINE)
    quote_notices(document, agenda.reviews, reader, zone)
    return finish(document)


def _totals(agenda: Agenda) -> Iterator[tuple[str, str]]:
    categories = agenda.selection.scope.categories.values()
    yield "Categories counted", ", ".join(c.name for c in categories if c.service == agenda.service)
    yield "Diversions", f"{len(agenda.diverted):,}"
    yield "Hours on diversion", f"{agenda.hours:,.2f}"
    yield "Reviews still owed", f"{agenda.reviews_owed:,} of {len(agenda.reviews):,}"


def _diversion_row(episode: Episode, zone: tzinfo) -> list[str]:
    first = episode.first
    length = "" if episode.diverted is None else length_of(episode.diverted)
    return [
        lines(first.hospital_name, f"Diversion {first.pk}"),
        lines(moment_of(first.started_at, zone), length, episode.outcome),
        lines(first.category_name, first.reason_name, first.description),
        lines(*episode.signers) or episode.source.label,
    ]


def _review_row(duty: Duty, zone: tzinfo) -> list[str]:
    return [
        lines(duty.hospital.name, f"Diversion {duty.diversion_id}"),
        duty.title,
        deadline_of(duty, zone),
        outcome_of(duty, zone),
    ]


def _request_row(episode: Episode, zone: tzinfo) -> list[str]:
    request = episode.first
    return [
        lines(request.hospital_name, f"Request {request.pk}"),
        moment_of(request.requested_at, zone),
        lines(request.category_name, request.reason_name, request.description),
        lines(episode.outcome, request.outcome_note),
    ]
