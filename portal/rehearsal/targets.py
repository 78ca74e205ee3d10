"""Finds the record that a step means, as a person would pick it from their page."""

from collections.abc import Callable

from diversion.directory.models import Hospital
from diversion.policy.refusal import Code, Refusal
from diversion.workflow.models import Diversion, Duty
from diversion.workflow.states import State


def requests_at(hospital: Hospital, category: str) -> list[Diversion]:
    """Newest first, and one for now before one that is planned."""
    rows = hospital.diversions.filter(category=category).exclude(state=State.REFUSED)
    return sorted(
        rows.order_by("-pk"), key=lambda row: (not row.live, row.live and bool(row.planned_start))
    )


def to_sign(hospital: Hospital, category: str) -> Diversion:
    return _pick(
        requests_at(hospital, category),
        lambda row: row.state == State.PENDING,
        lambda row: row.live and bool(row.unsigned_slots()),
    )


def waiting(hospital: Hospital, category: str) -> Diversion:
    return _pick(
        requests_at(hospital, category),
        lambda row: row.state == State.PENDING,
        lambda row: row.state == State.SCHEDULED,
    )


def running(hospital: Hospital, category: str) -> Diversion:
    return _pick(
        requests_at(hospital, category),
        lambda row: row.is_running,
        lambda row: row.state == State.SCHEDULED,
    )


def latest_diversion(hospital: Hospital) -> Diversion | None:
    started = hospital.diversions.filter(started_at__isnull=False)
    return started.order_by("started_at", "pk").last()


def duties_at(hospital: Hospital, rule: str) -> list[Duty]:
    return list(hospital.duties.filter(rule=rule).order_by("-pk"))


def nothing_there() -> Refusal:
    return Refusal(Code.CLOSED, "There is nothing to act on.")


def _pick(rows: list[Diversion], *preferences: Callable[[Diversion], bool]) -> Diversion:
    """The first row of the first kind that exists; else the latest, for the act to refuse."""
    if not rows:
        raise nothing_there()
    return next((row for prefer in preferences for row in rows if prefer(row)), rows[0])
