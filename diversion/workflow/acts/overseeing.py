"""Duties that open because someone asks for them."""

from datetime import datetime

from diversion.directory.models import Hospital, Person
from diversion.policy import obligations
from diversion.policy.criteria import FARTHEST_AHEAD
from diversion.policy.obligations import FOLLOW_UP
from diversion.policy.refusal import Code, Refusal
from diversion.policy.schema import DutyRule
from diversion.policy.spans import describe_span
from diversion.policy.terms import Terms
from diversion.policy.vocabulary import AGENCY_ROLES, Party, Role
from diversion.rulebook.lookup import terms_for
from diversion.workflow import duties, journal, permissions, reminders
from diversion.workflow.models import Diversion, Duty, DutyKind, DutyState

from .turns import LONGEST_NAME, fresh_diversion, fresh_duty, fresh_hospital, turn, typed


def ask(
    hospital: Hospital,
    rule_id: str,
    *,
    actor: Person,
    diversion: Diversion | None = None,
    happened_at: datetime | None = None,
    note: str = "",
) -> Duty:
    """Open a report that the policy leaves to someone's asking."""
    with turn(actor) as now:
        hospital = fresh_hospital(hospital)
        diversion = _of(hospital, diversion)
        terms = diversion.terms if diversion else terms_for(hospital.agency)
        rule = _rule_to_ask(terms, rule_id, diversion)
        allowed = permissions.may_ask(actor, hospital, rule)
        permissions.require(allowed, f'You may not ask for "{rule.title}".')
        check_askable(rule, terms, diversion, now)
        if happened_at and not now - FARTHEST_AHEAD <= happened_at <= now:
            message = "The event must lie in the past year."
            raise Refusal(Code.INCOMPLETE, message, field="happened_at")
        duty = duties.draft(rule, terms, hospital, diversion, now, happened_at)
        _check_not_asked(duty, rule, actor)
        _assign_to_reporter(duty, actor)
        note = typed(note, "note")
        duty.instructions = "\n\n".join(filter(None, [duty.instructions, note]))
        # The hospital reads its own events, and a provider's words are for the agency.
        logged = "" if duty.owed_by == Party.PROVIDER else note
        return duties.open_duty(duty, terms, actor=actor, note=logged)


def check_askable(rule: DutyRule, terms: Terms, diversion: Diversion | None, now: datetime) -> None:
    if not obligations.needs_a_diversion(rule):
        return
    began = diversion.first.started_at if diversion else None
    if diversion is None or began is None:
        raise Refusal(Code.CLOSED, f'"{rule.title}" is about a diversion that took place.')
    if not obligations.applies(rule, diversion.case):
        message = f'"{rule.title}" does not apply to this diversion.'
        raise Refusal(Code.CRITERIA_NOT_MET, message, clause=rule.clause)
    ended = diversion.last.ended_at
    if rule.longer_than and (ended or now) - began <= (least := terms.length(rule.longer_than)):
        raise Refusal(
            Code.CRITERIA_NOT_MET if ended else Code.TOO_EARLY,
            f'"{rule.title}" is for a diversion of over {describe_span(least)}.',
            clause=rule.clause,
        )


def assign(
    hospital: Hospital,
    *,
    actor: Person,
    title: str,
    instructions: str,
    due_at: datetime,
    diversion: Diversion | None = None,
) -> Duty:
    """Give a hospital a follow-up, such as one from a site visit."""
    with turn(actor) as now:
        hospital = fresh_hospital(hospital)
        allowed = permissions.may_oversee(actor, hospital.agency_id)
        permissions.require(allowed, "Only the agency's staff may assign a follow-up.")
        if not now < due_at <= now + FARTHEST_AHEAD:
            message = "The deadline must lie ahead, by at most a year."
            raise Refusal(Code.INCOMPLETE, message, field="due_at")
        rule = DutyRule(
            id=FOLLOW_UP,
            title=typed(title, "title", missing="Say what is owed.", longest=LONGEST_NAME),
            instructions=typed(instructions, "instructions"),
            due="0m",
            owners=(Role.ADMINISTRATOR, Role.HOSPITAL_MANAGER),
        )
        terms = terms_for(hospital.agency)
        duty = duties.draft(rule, terms, hospital, _of(hospital, diversion), now)
        duty.due_at = due_at
        return duties.open_duty(duty, terms, actor=actor)


def reopen_duty(duty: Duty, *, actor: Person, note: str) -> Duty:
    """Return a notice: it is owed again, by its original deadline."""
    with turn(actor) as now:
        duty = fresh_duty(duty)
        allowed = permissions.may_oversee(actor, duty.agency_id)
        permissions.require(allowed, "Only the agency's staff may return a notice.")
        if duty.kind != DutyKind.NOTICE or duty.closed_at is None:
            raise Refusal(Code.CLOSED, "Only a notice that was sent can be returned.")
        duty.note = typed(note, "note", missing="Say what must change.")
        duty.state, duty.closed_at, duty.closed_by_name = DutyState.OPEN, None, ""
        journal.save(duty, actor)
        summary = f"Returned: {duty}: {duty.note}"
        journal.record_duty(duty, "reopened", summary, actor=actor, at=now)
        reminders.chase_duty(duty, terms_for(duty.agency), now)
    return duty


def _of(hospital: Hospital, diversion: Diversion | None) -> Diversion | None:
    if diversion and diversion.hospital_id != hospital.pk:
        raise Refusal(Code.NOT_ALLOWED, f"That diversion is not one of {hospital}'s.")
    return diversion and fresh_diversion(diversion)


def _rule_to_ask(terms: Terms, rule_id: str, diversion: Diversion | None) -> DutyRule:
    rules = [rule for rule in terms.policy.duties if (rule.id, rule.opens) == (rule_id, "asked")]
    if not rules:
        raise Refusal(Code.NOT_ALLOWED, "The policy has no such report to ask for.")
    fitting = (rule for rule in rules if diversion and obligations.applies(rule, diversion.case))
    return next(fitting, rules[0])


def _check_not_asked(duty: Duty, rule: DutyRule, actor: Person) -> None:
    if duty.diversion:
        same = duties.of_episode(duty.diversion)
    else:
        same = Duty.objects.filter(hospital=duty.hospital, diversion=None)
    if rule.due_from == "event":
        # Each event has a report of its own.
        same = same.filter(opened_by=actor, due_at=duty.due_at)
    if same.open().filter(rule=rule.id).exists():
        raise Refusal(Code.ALREADY_REQUESTED, f'"{rule.title}" is already owed.')


def _assign_to_reporter(duty: Duty, actor: Person) -> None:
    """The agency asks a hospital for a report. Anyone else who opens one will write it."""
    roles = permissions.roles_towards(actor, duty.hospital_id, duty.agency_id)
    if not roles.isdisjoint(AGENCY_ROLES):
        return
    if own := sorted(actor.access.roles_at(duty.hospital_id) - {Role.VIEWER}):
        duty.owners = list(dict.fromkeys([*duty.owners, *own]))
        duty.completers = list(dict.fromkeys([*duty.completers, *own]))
    else:
        duty.owed_by = Party.PROVIDER
        duty.owners = duty.completers = [Role.PROVIDER_SUPERVISOR]
