"""Recording site visits and audits, and what they found."""

from datetime import date, datetime
from typing import NamedTuple

from django.utils import timezone

from diversion.directory.models import Hospital, Person
from diversion.ledger import log
from diversion.policy.refusal import Code, Refusal
from diversion.policy.vocabulary import Role
from diversion.workflow import acts, duties, permissions
from diversion.workflow.acts.turns import fresh_hospital, turn, typed
from diversion.workflow.drafts import scoped_token
from diversion.workflow.models import Diversion, DutyState

from .models import Finding, Grade, Visit, VisitKind
from .wording import day_of

HOSPITAL_AUDITORS = frozenset({Role.ADMINISTRATOR, Role.HOSPITAL_MANAGER})


class FollowUp(NamedTuple):
    title: str
    due_at: datetime


def kinds_open_to(person: Person, hospital: Hospital) -> list[VisitKind]:
    """An agency visits and audits its hospitals. A hospital may audit itself."""
    kinds = []
    if permissions.may_oversee(person, hospital.agency_id):
        kinds += [VisitKind.SITE_VISIT, VisitKind.AUDIT]
    if person.access.holds(hospital.pk, HOSPITAL_AUDITORS):
        kinds.append(VisitKind.INTERNAL)
    return kinds


def may_add_to(person: Person, visit: Visit) -> bool:
    """Only the side that held a visit says what it found."""
    if visit.is_internal:
        return person.access.holds(visit.hospital_id, HOSPITAL_AUDITORS)
    return permissions.may_oversee(person, visit.agency_id)


def record_visit(
    hospital: Hospital,
    kind: VisitKind,
    *,
    actor: Person,
    held_on: date,
    summary: str,
    participants: str = "",
    diversion: Diversion | None = None,
    token: str = "",
) -> Visit:
    with turn(actor) as now:
        hospital = fresh_hospital(hospital)
        allowed = kind in kinds_open_to(actor, hospital)
        permissions.require(allowed, f"You may not record this kind of visit at {hospital}.")
        token = scoped_token(token, actor)
        if token and (earlier := hospital.visits.filter(token=token).first()):
            return earlier
        _check_subject(hospital, diversion, held_on, now)
        visit = Visit.objects.create(
            hospital=hospital,
            agency=hospital.agency,
            diversion=diversion,
            kind=kind,
            held_on=held_on,
            participants=typed(participants, "participants"),
            summary=typed(summary, "summary", missing="Say what was reviewed."),
            recorded_at=now,
            recorded_by_name=actor.name,
            token=token,
        )
        said = f"{kind.label} on {day_of(held_on)}: {visit.summary}"
        _record(visit, "recorded", said, actor, held_on=held_on, participants=visit.participants)
    return visit


def add_finding(
    visit: Visit,
    grade: Grade,
    *,
    actor: Person,
    text: str,
    follow_up: FollowUp | None = None,
    token: str = "",
) -> Finding:
    """With a `follow_up`, the hospital owes a duty, and is reminded of it like any other."""
    with turn(actor) as now:
        _require_auditor(actor, visit)
        token = scoped_token(token, actor)
        if token and (earlier := visit.findings.filter(token=token).first()):
            return earlier
        finding = Finding(
            visit=visit,
            grade=grade,
            text=typed(text, "text", missing="Say what was found."),
            recorded_at=now,
            recorded_by_name=actor.name,
            token=token,
        )
        if follow_up:
            finding.follow_up = acts.assign(
                visit.hospital,
                actor=actor,
                title=follow_up.title,
                instructions=f"{visit.get_kind_display()} on {day_of(visit.held_on)}. {finding}",
                due_at=follow_up.due_at,
                diversion=visit.diversion,
            )
        finding.save()
        _record(
            visit, "finding", str(finding), actor, finding=finding.pk, duty=finding.follow_up_id
        )
    return finding


def withdraw_finding(finding: Finding, *, actor: Person, reason: str) -> Finding:
    """Take back a finding, and with it a follow-up that is still owed."""
    with turn(actor) as now:
        finding = Finding.objects.select_related("visit", "follow_up").get(pk=finding.pk)
        _require_auditor(actor, finding.visit)
        if finding.withdrawn_at:
            raise Refusal(Code.CLOSED, "This finding was already withdrawn.")
        finding.withdrawn_at = now
        finding.withdrawn_because = typed(reason, "reason", missing="Say why it is withdrawn.")
        finding.save()
        said = f"Withdrew a finding ({finding}): {finding.withdrawn_because}"
        _record(finding.visit, "withdrawn", said, actor, finding=finding.pk)
        if finding.follow_up and not finding.follow_up.closed_at:
            note = "Its finding was withdrawn."
            duties.close_duty(finding.follow_up, DutyState.NOT_NEEDED, now, actor=actor, note=note)
    return finding


def _require_auditor(actor: Person, visit: Visit) -> None:
    message = "Only the side that held this visit may change its findings."
    permissions.require(may_add_to(actor, visit), message)


def _check_subject(
    hospital: Hospital, diversion: Diversion | None, held_on: date, now: datetime
) -> None:
    zone = hospital.agency.zone
    if held_on > timezone.localdate(now, zone):
        raise Refusal(Code.INCOMPLETE, "Record a visit once it has been held.", field="held_on")
    if diversion is None:
        return
    if diversion.hospital_id != hospital.pk:
        raise Refusal(Code.NOT_ALLOWED, f"That diversion is not one of {hospital}'s.")
    if held_on < (requested_on := timezone.localdate(diversion.first.requested_at, zone)):
        message = f"The diversion was not requested until {day_of(requested_on)}."
        raise Refusal(Code.INCOMPLETE, message, field="held_on")


def _record(visit: Visit, verb: str, summary: str, actor: Person, **data: object) -> None:
    log.record(
        f"visit.{verb}",
        summary,
        actor=actor,
        agency_id=visit.agency_id,
        hospital_id=visit.hospital_id,
        diversion_id=visit.diversion_id,
        data={"visit": visit.pk, "public": False, **data},
    )
