"""Reads what a scenario's check asks about. Each gives what was expected and what was found."""

from datetime import timedelta

from django.utils import timezone

from diversion.board.advice import is_diverted
from diversion.board.status.reading import read
from diversion.directory.models import Hospital
from diversion.policy.patients import Patient
from diversion.policy.spans import describe_span
from diversion.workflow.models import Duty
from diversion.workflow.states import State
from notifications.api import reminded

from . import targets
from .script import DutyCheck, NeedsCheck, PatientCheck, RemindedCheck, StatusCheck
from .stage import Stage

Comparison = tuple[str, str]


def compare_status(check: StatusCheck, stage: Stage) -> Comparison:
    category = stage.check_id("category", check.subject)
    return check.expected, _status(stage.hospital(check.at), category)


def compare_needs(check: NeedsCheck, stage: Stage) -> Comparison:
    category = stage.check_id("category", check.subject)
    requests = targets.requests_at(stage.hospital(check.at), category)
    pending = next((each for each in requests if each.state == State.PENDING), None)
    blocking = pending.blocking_slots() if pending else []
    return f"[{', '.join(sorted(check.roles))}]", f"[{', '.join(sorted(blocking))}]"


def compare_duty(check: DutyCheck, stage: Stage) -> Comparison:
    duty = _latest_duty(check, stage)
    expected, found = [str(check.expected)], [_duty_state(duty)]
    if check.due_in is not None:
        expected.append(_due(check.due_in))
        found += [_due(duty.due_at - timezone.now())] if duty else []
    if check.phone is not None:
        expected.append(f'phone "{check.phone}"')
        found += [f'phone "{duty.phone}"'] if duty else []
    return ", ".join(expected), ", ".join(found)


def compare_reminded(check: RemindedCheck, stage: Stage) -> Comparison:
    person, duty = stage.person(check.role, check.at), _latest_duty(check, stage)
    found = duty is not None and person.pk in reminded(duty.reminder_key)
    return str(check.expected).lower(), str(found).lower()


def compare_patient(check: PatientCheck, stage: Stage) -> Comparison:
    facts = check.subject
    onset = None if facts.onset_hours is None else timedelta(hours=facts.onset_hours)
    patient = Patient(facts.level, facts.need, onset, facts.conditions)
    diverted = is_diverted(stage.hospital(check.at), patient)
    return check.expected, "diverted" if diverted else "accepted"


def _status(hospital: Hospital, category: str) -> str:
    boards, _ = read(timezone.now())
    shown = (row for board in boards for row in board.rows if row.pk == hospital.pk)
    if any(category in (each.category, *each.closes) for each in next(shown).diversions):
        return "diverting"
    live = hospital.diversions.filter(live=True)
    states = {row.state for row in live if category in row.closed_categories}
    if State.ACTIVE in states:
        return "suspended"
    return next((state for state in (State.SCHEDULED, State.PENDING) if state in states), "open")


def _latest_duty(check: DutyCheck | RemindedCheck, stage: Stage) -> Duty | None:
    duties = targets.duties_at(stage.hospital(check.at), stage.check_id("duty", check.subject))
    return duties[0] if duties else None


def _duty_state(duty: Duty | None) -> str:
    if duty is None:
        return "none"
    return "done" if duty.closed_at else "overdue" if duty.is_overdue else "open"


def _due(ahead: timedelta) -> str:
    if ahead < timedelta(0):
        return f"due {describe_span(-ahead)} ago"
    return f"due in {describe_span(ahead)} ({ahead // timedelta(minutes=1)}m)"
