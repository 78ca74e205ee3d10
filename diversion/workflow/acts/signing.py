"""Signing for oneself, recording someone's word, and countersigning that record."""

from datetime import datetime

from diversion.directory.models import Person
from diversion.policy.authorization import check_initials, is_same_name, may_also_fill
from diversion.policy.obligations import COMPLETE_SIGNATURES
from diversion.policy.refusal import Code, Refusal
from diversion.policy.vocabulary import Slot
from diversion.workflow import duties, lifecycle, permissions, reminders, signatures
from diversion.workflow.models import Diversion, Duty, DutyState, Signature
from diversion.workflow.states import State
from diversion.workflow.wording import labels

from .turns import (
    LONGEST_NAME,
    already_moved_on,
    fresh_diversion,
    fresh_duty,
    require_open,
    require_revision,
    stated_time,
    turn,
    typed,
)

Standing = dict[Slot, Signature]


def sign(
    diversion: Diversion,
    slot: Slot,
    *,
    actor: Person,
    initials: str,
    revision: int | None = None,
    witness: Person | None = None,
) -> Diversion:
    """`witness` is the colleague on whose screen the actor signed."""
    with turn(actor) as now:
        diversion, slot = fresh_diversion(diversion), Slot(slot)
        allowed = permissions.may_sign(actor, diversion, slot)
        permissions.require(allowed, f"You don't hold the role that signs here: {slot.role.label}.")
        standing = _standing_signatures(diversion, slot, revision)
        if slot in standing and standing[slot].person_id == actor.pk:
            return diversion
        _check_vacancy(diversion, standing, slot, actor.name, actor)
        check_initials(initials, actor.initials)
        signatures.add_own(diversion, slot, actor, now, witness)
        _carry_on(diversion, slot, standing, actor, now)
    return diversion


def record_verbal(
    diversion: Diversion,
    slot: Slot,
    *,
    actor: Person,
    name: str,
    title: str,
    at: datetime | None = None,
    revision: int | None = None,
) -> Diversion:
    """Record an authorization given by word of mouth, at `at`. The clock starts no earlier."""
    with turn(actor) as now:
        diversion, slot = fresh_diversion(diversion), Slot(slot)
        allowed = permissions.may_record_verbal(actor, diversion)
        permissions.require(allowed, "Only the hospital's signers record a verbal authorization.")
        if not slot.may_be_verbal:
            message = f"{slot.label}: this line is always signed in person."
            raise Refusal(Code.NOT_ALLOWED, message, instead="They can sign on your screen.")
        standing = _standing_signatures(diversion, slot, revision)
        name = typed(name, "name", missing="Give the name of who authorized.", longest=LONGEST_NAME)
        title = typed(title, "title", missing="Give their title.", longest=LONGEST_NAME)
        held = standing.get(slot)
        if held and held.verbal and (held.name, held.recorded_by_name) == (name, actor.name):
            return diversion
        _check_vacancy(diversion, standing, slot, name, None)
        if is_same_name(name, actor.name):
            message = "A verbal authorization is someone else's word."
            raise Refusal(Code.NOT_ALLOWED, message, instead="Sign for yourself.", field="name")
        signature = Signature(
            diversion=diversion,
            slot=slot,
            revision=diversion.revision,
            name=name,
            title=title,
            signed_at=stated_time(at, now, diversion.requested_at),
            verbal=True,
            recorded_by_name=actor.name,
        )
        summary = f"Recorded a verbal authorization as {slot.label}: {name}, {title}"
        signatures.keep(signature, "verbal", summary, actor, now)
        duties.open_countersignature(diversion, signature, now)
        _carry_on(diversion, slot, standing, actor, now)
    return diversion


def countersign(duty: Duty, *, actor: Person, initials: str) -> Duty:
    with turn(actor) as now:
        duty = fresh_duty(duty)
        signature = duty.signature
        if signature is None:
            raise Refusal(Code.NOT_ALLOWED, "This duty is not a countersignature.")
        slot = Slot(signature.slot)
        allowed = permissions.may_complete(actor, duty)
        permissions.require(allowed, f"You don't hold the role that signs here: {slot.role.label}.")
        if signature.countersigned_at and signature.countersigned_by_name == actor.name:
            return duty
        require_open(duty)
        others = signature.diversion.standing_signatures()
        del others[slot]
        _check_one_slot_each(others, slot, actor.name, actor)
        check_initials(initials, actor.initials)
        signature.countersigned_at, signature.countersigned_by_name = now, actor.name
        signature.initials = actor.initials
        summary = f"Countersigned the verbal authorization of {signature.name} ({actor.initials})"
        signatures.keep(signature, "countersigned", summary, actor, now)
        duties.close_duty(duty, DutyState.DONE, now, actor=actor)
    return duty


def _standing_signatures(diversion: Diversion, slot: Slot, revision: int | None) -> Standing:
    if not signatures.takes_signatures(diversion):
        raise already_moved_on(diversion)
    require_revision(diversion, revision)
    standing = diversion.standing_signatures()
    if not diversion.live and len(standing) == len(diversion.slots):
        raise already_moved_on(diversion)
    if slot not in diversion.slots:
        raise Refusal(
            Code.NOT_ALLOWED,
            f"This request has no line for: {slot.label}.",
            clause=diversion.rules.signers_clause,
            instead=f"Its signers are: {labels(map(Slot, diversion.slots))}.",
        )
    return standing


def _check_vacancy(
    diversion: Diversion, standing: Standing, slot: Slot, name: str, person: Person | None
) -> None:
    if held := standing.get(slot):
        message = f"{held.name} has already authorized this as {slot.label}."
        instead = "Countersign it from your to-do page." if held.verbal and person else ""
        raise Refusal(Code.CLOSED, message, instead=instead)
    _check_one_slot_each(standing, slot, name, person)
    blocking = [Slot(each) for each in diversion.slots_before if each not in standing]
    if slot is Slot.AGENCY and (ahead := signatures.ahead_of_agency(diversion, blocking)):
        raise Refusal(
            Code.TOO_EARLY,
            "The agency approves after the hospital has signed.",
            clause=diversion.rules.signers_clause or diversion.rules.clause,
            instead=f"Still to sign: {labels(ahead)}.",
        )


def _check_one_slot_each(standing: Standing, slot: Slot, name: str, person: Person | None) -> None:
    filled = signatures.filled_by(standing, name, person)
    # Only a designee who signs in person has shown that they hold both roles.
    if filled and not (person and may_also_fill(slot, filled)):
        raise Refusal(
            Code.ONE_SLOT_EACH,
            f"{name} has already authorized this as {labels(filled)}. One person fills one line.",
            instead=f"Someone else must authorize as {slot.label}.",
        )


def _carry_on(
    diversion: Diversion, slot: Slot, earlier: Standing, actor: Person, now: datetime
) -> None:
    reminders.stop_chasing_signatures(diversion, [slot])
    unsigned = [each for each in diversion.slots if each != slot and each not in earlier]
    blocking = [each for each in unsigned if each in diversion.slots_before]
    if diversion.state != State.PENDING:
        if not unsigned:
            for duty in Duty.objects.open().filter(diversion=diversion, rule=COMPLETE_SIGNATURES):
                duties.close_duty(duty, DutyState.DONE, now, actor=actor)
    elif not blocking:
        lifecycle.authorize(diversion, now, actor=actor)
    elif blocking == [Slot.AGENCY] and _held_up_the_agency(diversion, slot):
        reminders.chase_signatures(diversion, [Slot.AGENCY], now)


def _held_up_the_agency(diversion: Diversion, slot: Slot) -> bool:
    return slot in diversion.slots_before and bool(signatures.ahead_of_agency(diversion, [slot]))
