"""Diversions played out through the real acts. A story yields each pause between its steps."""

from collections.abc import Iterator
from datetime import timedelta
from random import Random
from typing import Any

from diversion.directory.models import Hospital, Person
from diversion.policy import criteria
from diversion.policy.criteria import Answer, Details
from diversion.policy.schema import Category, Question
from diversion.policy.spans import parse_span
from diversion.policy.vocabulary import AGENCY_ROLES, Role, Slot
from diversion.rulebook.lookup import terms_for
from diversion.workflow import acts, duties, offers
from diversion.workflow.models import Diversion, Duty, DutyKind

from .cast import holder
from .paperwork import send_notice

Story = Iterator[timedelta]

DESCRIPTION = "Made up for the demo: a burst pipe has flooded the ambulance bay."


def minutes(chance: Random, least: int, most: int) -> timedelta:
    return timedelta(seconds=chance.randint(least * 60, most * 60))


def passing_details(category: Category, reason_id: str) -> Details:
    reason = category.reasons.get(reason_id)
    questions = criteria.questions_for(category, reason)
    answers = {key: _passing_answer(question) for key, question in questions.items()}
    return Details(reason_id, DESCRIPTION if reason and reason.described else "", answers)


def _passing_answer(question: Question) -> Answer:
    if question.kind == "yes_no":
        return question.must_be is not False
    if question.kind == "number":
        return question.at_least or 0
    return [(question.over or 0) + 5 * (n + 1) for n in range(question.at_least or 1)]


def past(hospital: Hospital, category_id: str, chance: Random) -> Story:
    """A whole diversion, now and then declined, verbal, renewed, removed or late."""
    category = terms_for(hospital.agency).policy.categories[category_id]
    details = passing_details(category, chance.choice(list(offers.reasons_for(category))))
    nurse = holder(hospital.pk, Role.CHARGE_NURSE)
    diversion = acts.request(hospital, category_id, details, actor=nurse, initials=nurse.initials)
    if not diversion.is_running and chance.random() < 0.08:
        yield minutes(chance, 2, 9)
        supervisor = holder(hospital.pk, Role.HOUSE_SUPERVISOR)
        acts.decline(diversion, actor=supervisor, reason="We can open the overflow unit instead.")
        return
    yield from _gather(diversion, diversion.unsigned_slots(), chance, verbal_share=0.2)
    yield from _keep_up(diversion, chance)
    diversion.refresh_from_db()
    if diversion.expires_at and diversion.started_at and chance.random() < 0.25:
        yield diversion.expires_at - diversion.started_at - timedelta(minutes=25)
        renewal = acts.renew(diversion, details, actor=nurse, initials=nurse.initials)
        yield from _gather(renewal, renewal.unsigned_slots(), chance)
        yield from _keep_up(diversion, chance)
    elif diversion.expires_at is None or chance.random() < 0.3:
        yield minutes(chance, 20, 80 if diversion.expires_at else 330)
        if chance.random() < 0.06:
            officer = holder(hospital.agency_id, Role.DUTY_OFFICER)
            acts.remove(diversion, actor=officer, reason="The hospital confirms it can accept.")
        else:
            acts.end(diversion, actor=nurse)
        yield from _keep_up(diversion, chance)


def present(hospital: Hospital, scene: dict[str, Any], chance: Random) -> Story:
    """One of world.toml's `now` entries. With `owing`, its calls and notices are left to do."""
    category = terms_for(hospital.agency).policy.categories[scene["category"]]
    details = passing_details(category, scene["reason"])
    nurse = holder(hospital.pk, Role.CHARGE_NURSE)
    diversion = acts.request(
        hospital, scene["category"], details, actor=nurse, initials=nurse.initials
    )
    yield from _gather(diversion, diversion.unsigned_slots()[: scene.get("signed")], chance)
    if "signed" in scene:
        return
    yield from _keep_up(diversion, chance, urgent_only=scene.get("owing", False))
    if "lasted" in scene:
        yield parse_span(scene["lasted"])
        acts.end(diversion, actor=nurse)
        yield from _keep_up(diversion, chance, urgent_only=True)


def _gather(
    diversion: Diversion, slots: list[Slot], chance: Random, verbal_share: float = 0
) -> Story:
    for slot in slots:
        yield minutes(chance, 1, 2)
        signer = _holder_for(diversion, slot.role)
        if slot is Slot.ADMINISTRATOR and chance.random() < verbal_share:
            nurse = holder(diversion.hospital_id, Role.CHARGE_NURSE)
            title = signer.access.title_as(slot.role, diversion.hospital_id)
            acts.record_verbal(diversion, slot, actor=nurse, name=signer.name, title=title)
        else:
            acts.sign(diversion, slot, actor=signer, initials=signer.initials)


def _keep_up(diversion: Diversion, chance: Random, *, urgent_only: bool = False) -> Story:
    yield minutes(chance, 6, 12) if chance.random() < 0.15 else minutes(chance, 1, 4)
    for duty in duties.of_episode(diversion).open():
        if duty.urgent or not urgent_only:
            _do(duty, chance)


def _do(duty: Duty, chance: Random) -> None:
    actor = _holder_for(duty, Role(duty.owners[0]))
    if duty.signature_id:
        acts.countersign(duty, actor=actor, initials=actor.initials)
    elif duty.kind == DutyKind.CALL:
        agreed = "We will call when it is over."
        acts.log_call(duty, actor=actor, reached="Casey Callcenter", agreed=agreed, confirmed=True)
    elif duty.kind == DutyKind.NOTICE:
        send_notice(duty, actor, chance)
    else:
        acts.complete(duty, actor=actor, confirmed=True)


def _holder_for(about: Diversion | Duty, role: Role) -> Person:
    return holder(about.agency_id if role in AGENCY_ROLES else about.hospital_id, role)
