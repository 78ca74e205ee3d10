"""Turns a scenario's step into a call of the act that a page would call."""

from django.utils import timezone

from diversion.directory.models import Hospital, Person
from diversion.ledger import log
from diversion.policy.criteria import Details
from diversion.policy.vocabulary import Role, Slot
from diversion.workflow import acts, permissions
from diversion.workflow.models import DutyKind

from . import targets
from .script import Act, Request, ScriptError, Sign, Verbal
from .stage import Stage

FILLER = "Filled in by the rehearsal."
AGENCY_VERBS = ("approve", "remove", "suspend", "resume", "ask")
SLOT_OF = {slot.role: slot for slot in Slot}


def perform(step: Act, stage: Stage) -> None:
    hospital = stage.hospital(step.at)
    subject = stage.check_id("duty" if step.verb in ("ask", "done") else "category", step.subject)
    actor = stage.person(_actor_name(step), step.at)
    match step:
        case Request():
            details = _details(step, stage)
            acts.request(hospital, subject, details, actor=actor, initials=actor.initials)
        case Sign():
            diversion = targets.to_sign(hospital, subject)
            slot = step.slot or SLOT_OF.get(stage.role_of(_actor_name(step)), diversion.slots[0])
            initials = actor.initials if step.initials is None else step.initials
            acts.sign(diversion, slot, actor=actor, initials=initials)
        case Verbal():
            name = f"Absent {step.slot.label}" if step.name is None else step.name
            diversion = targets.to_sign(hospital, subject)
            acts.record_verbal(diversion, step.slot, actor=actor, name=name, title=step.title)
        case Act(verb="sign_all"):
            _sign_all(step, stage)
        case Act(verb="done"):
            _do_duty(hospital, subject, actor)
        case Act(verb="ask"):
            acts.ask(hospital, subject, actor=actor, diversion=targets.latest_diversion(hospital))
        case _:
            _act_on_category(step.verb, hospital, subject, actor)


def _actor_name(step: Act) -> str:
    if step.by:
        return step.by
    if isinstance(step, Sign):
        if step.slot is None:
            raise ScriptError('"sign" needs "by" or "as"')
        return step.slot.role
    return Role.DUTY_OFFICER if step.verb in AGENCY_VERBS else Role.CHARGE_NURSE


def _details(step: Request, stage: Stage) -> Details:
    return Details(
        reason=step.reason and stage.check_id("reason", step.reason),
        description=FILLER,
        answers={stage.check_id("question", key): value for key, value in step.answers.items()},
        expected=step.expected,
        planned_start=timezone.now() + step.starts if step.starts else None,
    )


def _act_on_category(verb: str, hospital: Hospital, category: str, actor: Person) -> None:
    match verb:
        case "approve":
            diversion = targets.to_sign(hospital, category)
            acts.sign(diversion, Slot.AGENCY, actor=actor, initials=actor.initials)
        case "decline":
            acts.decline(targets.waiting(hospital, category), actor=actor, reason=FILLER)
        case "withdraw":
            acts.withdraw(targets.waiting(hospital, category), actor=actor)
        case "renew":
            running = targets.running(hospital, category)
            details = Details(running.reason, FILLER, running.answers, running.expected)
            acts.renew(running, details, actor=actor, initials=actor.initials)
        case "end":
            acts.end(targets.running(hospital, category), actor=actor)
        case "remove":
            acts.remove(targets.running(hospital, category), actor=actor, reason=FILLER)
        case "suspend":
            acts.suspend(hospital.agency, category, actor=actor, reason=FILLER)
        case "resume":
            acts.resume(hospital.agency, category, actor=actor)


def _sign_all(step: Act, stage: Stage) -> None:
    # One step, so one transaction: if the last signature is refused, the step changed nothing.
    with log.exclusive():
        diversion = targets.to_sign(stage.hospital(step.at), step.subject)
        slots = [slot for slot in diversion.unsigned_slots() if slot is not Slot.AGENCY]
        if not slots and not diversion.live:
            raise targets.nothing_there()
        for slot in slots:
            signer = stage.person(slot.role, step.at)
            acts.sign(diversion, slot, actor=signer, initials=signer.initials)


def _do_duty(hospital: Hospital, rule: str, actor: Person) -> None:
    duties = targets.duties_at(hospital, rule)
    if not duties:
        raise targets.nothing_there()
    duty = min(duties, key=lambda d: (bool(d.closed_at), not permissions.may_complete(actor, d)))
    answers = duty.diversion.answers if duty.diversion else {}
    confirmed = answers.get(duty.confirms, True)
    if duty.signature_id:
        acts.countersign(duty, actor=actor, initials=actor.initials)
    elif duty.kind == DutyKind.CALL:
        acts.log_call(duty, actor=actor, reached="Made-up Contact", confirmed=confirmed)
    else:
        acts.complete(duty, actor=actor, note=FILLER, confirmed=confirmed)
