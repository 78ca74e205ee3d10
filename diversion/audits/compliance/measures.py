"""What the scorecard measures. A figure and the list behind it come from the same query."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any, ClassVar

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Subquery, When
from django.db.models.functions import Coalesce
from django.utils import timezone

from diversion.audits.selection import Selection
from diversion.audits.wording import counted, length_of
from diversion.directory.models import Hospital
from diversion.policy.obligations import COMPLETE_SIGNATURES, COUNTERSIGN
from diversion.policy.vocabulary import Party
from diversion.rulebook.lookup import terms_for
from diversion.workflow.models import Duty, DutyKind, DutyState, Source
from diversion.workflow.states import State


@dataclass(frozen=True)
class Figure:
    value: str
    detail: str
    records: int
    missed: int = 0
    # How many of the records have a deadline that is a default, not the agency's rule.
    by_default: int = 0


@dataclass(frozen=True)
class Measure(ABC):
    id: str
    name: str
    method: str

    # The template that lists its records, and what `figure` needs of each, the hospital first.
    listing: ClassVar[str]
    columns: ClassVar[tuple[str, ...]]
    # What stands in for the figure where there was nothing to count.
    otherwise: ClassVar[str]

    @abstractmethod
    def records(self, selection: Selection) -> QuerySet[Any]:
        """Everything that counts toward the figure, the worst first."""

    @abstractmethod
    def figure(self, rows: Sequence[Any]) -> Figure:
        """The figure for one or more rows of `columns`."""


class TimeToAuthorize(Measure):
    listing = "audits/records/requests.html"
    columns = ("hospital", "took")
    otherwise = "No requests"

    def records(self, selection: Selection) -> QuerySet[Any]:
        # A diversion that starts ahead of its signatures has a duty that closes with the last.
        rest = Duty.objects.filter(diversion=OuterRef("pk"), rule=COMPLETE_SIGNATURES)
        signed_at = Coalesce(Subquery(rest.values("closed_at")[:1]), "authorized_at")
        requests = selection.diversions().filter(
            selection.during("requested_at"),
            ~Exists(rest.exclude(state=DutyState.DONE)),
            source=Source.PORTAL,
            origin=Party.HOSPITAL,
            planned_start=None,
            authorized_at__isnull=False,
        )
        timed = requests.annotate(took=signed_at - F("requested_at"))
        return timed.select_related("hospital").order_by("-took", "-pk")

    def figure(self, rows: Sequence[Any]) -> Figure:
        typical = median(row.took for row in rows)
        return Figure(length_of(typical), f"median of {counted(len(rows), 'request')}", len(rows))


@dataclass(frozen=True)
class OnTime(Measure):
    duties: Q

    listing = "audits/records/duties.html"
    columns = ("hospital", "missed", "due_by_default")
    otherwise = "Nothing fell due"

    def records(self, selection: Selection) -> QuerySet[Any]:
        in_time = Q(closed_at__lte=F("due_at"))
        due = selection.duties().filter(self.duties, selection.during("due_at"))
        decided = due.exclude(closed_at=None, due_at__gte=timezone.now())
        owed = decided.exclude(in_time, state=DutyState.NOT_NEEDED)
        return _missed_first(owed, kept=in_time)

    def figure(self, rows: Sequence[Any]) -> Figure:
        missed = sum(row.missed for row in rows)
        kept = len(rows) - missed
        # Rounded down, so that 100% means every one.
        share = f"{100 * kept // len(rows)}%"
        by_default = sum(row.due_by_default for row in rows)
        return Figure(share, f"{kept:,} of {len(rows):,}", len(rows), missed, by_default)


class NotCountersigned(Measure):
    listing = "audits/records/duties.html"
    columns = ("hospital", "missed")
    otherwise = "None was given"

    def records(self, selection: Selection) -> QuerySet[Any]:
        owed = selection.duties().filter(
            selection.during("opened_at"),
            rule=COUNTERSIGN,
            signature__voided_at=None,
        )
        return _missed_first(owed, kept=Q(state=DutyState.DONE))

    def figure(self, rows: Sequence[Any]) -> Figure:
        return _missed_among(rows, f"of {len(rows):,} given")


class Removed(Measure):
    listing = "audits/records/removals.html"
    columns = ("hospital",)
    otherwise = "None"

    def records(self, selection: Selection) -> QuerySet[Any]:
        removed = selection.diversions().filter(selection.during("ended_at"), state=State.REMOVED)
        return removed.select_related("hospital").order_by("-ended_at", "-pk")

    def figure(self, rows: Sequence[Any]) -> Figure:
        return Figure(f"{len(rows):,}", "", len(rows), len(rows))


class PastReview(Measure):
    listing = "audits/records/policies.html"
    columns = ("pk", "missed")
    otherwise = "No review dates"

    def records(self, selection: Selection) -> QuerySet[Any]:
        agency = selection.scope.agency
        hospitals = Hospital.objects.active().filter(pk__in=[h.pk for h in selection.hospitals()])
        if not terms_for(agency).policy.hospital_policy_clause:
            hospitals = hospitals.exclude(policy_review_on=None)
        current = Q(policy_review_on__gte=timezone.localdate(timezone=agency.zone))
        return hospitals.annotate(missed=_flag(unless=current)).order_by("-missed", "name", "pk")

    def figure(self, rows: Sequence[Any]) -> Figure:
        return _missed_among(rows, f"of {counted(len(rows), 'hospital')}")


def _flag(*, unless: Q) -> Case:
    """True where a condition fails, or can't be told for an empty field."""
    return Case(When(unless, then=False), default=True)


def _missed_first(duties: QuerySet[Duty], *, kept: Q) -> QuerySet[Duty]:
    flagged = duties.annotate(missed=_flag(unless=kept))
    return flagged.select_related("hospital", "signature").order_by("-missed", "-due_at", "-pk")


def _missed_among(rows: Sequence[Any], detail: str) -> Figure:
    missed = sum(row.missed for row in rows)
    return Figure(f"{missed:,}", detail, len(rows), missed)


_OF_HOSPITAL = Q(owed_by=Party.HOSPITAL)

MEASURES: tuple[Measure, ...] = (
    TimeToAuthorize(
        "authorization",
        "Time to full authorization",
        "From a hospital's request to its last signature or approval, verbal ones included. "
        "Requests that were planned ahead, made on paper or never fully signed are left out.",
    ),
    OnTime(
        "calls",
        "Calls on time",
        "Phone calls that hospitals owed, by the day that they fell due. A call counts once "
        "someone has answered.",
        _OF_HOSPITAL & Q(kind=DutyKind.CALL),
    ),
    OnTime(
        "notices",
        "Notices on time",
        "Written notices, reports and reviews that hospitals owed, by the day that they fell due.",
        _OF_HOSPITAL & Q(kind=DutyKind.NOTICE),
    ),
    OnTime(
        "status",
        "Status entries on time",
        "Diversions and re-openings to enter in the status of record, by the day that they "
        "fell due.",
        _OF_HOSPITAL & Q(kind=DutyKind.STATUS),
    ),
    OnTime(
        "tasks",
        "Other duties on time",
        "Hospitals' tasks, follow-ups, and signatures owed after a diversion's start, by the day "
        "that they fell due.",
        _OF_HOSPITAL & (Q(kind=DutyKind.TASK) | Q(rule=COMPLETE_SIGNATURES)),
    ),
    OnTime(
        "agency",
        "Agency's duties on time",
        "Calls and tasks that the EMS agency itself owed, by the day that they fell due.",
        Q(owed_by=Party.AGENCY) & ~Q(rule=COUNTERSIGN),
    ),
    NotCountersigned(
        "verbal",
        "Verbal authorizations not countersigned",
        "Verbal authorizations given in the period that have no countersignature today. Some may "
        "still be within their time. Voided ones are left out.",
    ),
    Removed(
        "removed",
        "Diversions removed",
        "Diversions that a duty officer ended, or that a limit on diverting at once did.",
    ),
    PastReview(
        "policies",
        "Hospital policies past review",
        "Hospitals whose written policy is past its review date today, whatever the period. "
        "Where the agency requires one, a hospital with none on file counts too.",
    ),
)
