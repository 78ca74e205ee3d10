"""What a page should offer this person now. The acts check it all again."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from django.utils import timezone

from diversion.directory.models import Hospital, Person
from diversion.policy import criteria, obligations
from diversion.policy.authorization import may_also_fill
from diversion.policy.criteria import Details
from diversion.policy.refusal import Refusal
from diversion.policy.schema import Category, DutyRule, Reason
from diversion.policy.terms import Terms
from diversion.policy.vocabulary import Party, Slot
from diversion.rulebook.lookup import terms_for

from . import drafts, duties, permissions, signatures
from .acts.overseeing import check_askable
from .acts.requesting import check_renewable
from .models import Diversion, Duty, DutyKind
from .states import State


class Preview(NamedTuple):
    slots: list[Slot]
    slots_before: list[Slot]
    own_slots: list[Slot]
    duties: list[DutyRule]
    terms: Terms


@dataclass(frozen=True)
class DiversionOffers:
    sign: list[Slot]
    verbal: list[Slot]
    decline: bool
    withdraw: bool
    amend: bool
    renew: bool
    end: bool
    remove: bool
    confirm_needed: bool
    ask: list[DutyRule]


class DutyOffers(NamedTuple):
    complete: bool
    not_needed: bool
    board_down: bool


def categories_at(hospital: Hospital) -> dict[str, Category]:
    """Every category that the hospital can be on, whoever asks."""
    return {
        category_id: category
        for category_id, category in terms_for(hospital.agency).policy.categories.items()
        if category.offered and criteria.is_designated(category, hospital.designations)
    }


def categories_for(hospital: Hospital, person: Person) -> dict[str, Category]:
    parties = [] if hospital.retired_at else permissions.parties_of(person, hospital)
    return {
        category_id: category
        for category_id, category in categories_at(hospital).items()
        if any(criteria.may_request(category, party) for party in parties)
    }


def reasons_for(category: Category) -> dict[str, Reason]:
    return {key: reason for key, reason in category.reasons.items() if reason.accepted}


def preview(
    hospital: Hospital,
    category: str,
    person: Person | None,
    reason: str = "",
    renews: Diversion | None = None,
) -> Preview:
    """What a request would need and bring. With no `person`, one by the hospital's own staff."""
    if person:
        draft = drafts.new_request(hospital, category, person, timezone.now())
    else:
        draft = drafts.blank(hospital, category, None, timezone.now())
    drafts.describe(draft, Details(reason), "")
    draft.renews = renews
    terms, origin = draft.terms, Party(draft.origin)
    following = obligations.status_rules(terms, obligations.POST_STATUS, draft.rules.name, origin)
    cases = (draft.case, draft.case._replace(planned=renews is None))
    for occasion in ("request", "renewal" if renews else "start", "prolonged", "end"):
        following += [
            rule
            for rule in terms.policy.duties
            if rule.opens == occasion and any(obligations.applies(rule, case) for case in cases)
        ]
    return Preview(*drafts.signers_of(draft, person), following, terms)


def open_slots(diversion: Diversion) -> list[Slot]:
    """The empty slots that can be filled now."""
    if not signatures.takes_signatures(diversion):
        return []
    waits = signatures.ahead_of_agency(diversion, diversion.blocking_slots())
    return [slot for slot in diversion.unsigned_slots() if not (waits and slot is Slot.AGENCY)]


def slots_for(diversion: Diversion, person: Person) -> list[Slot]:
    """The slots that this person can sign now."""
    filled = signatures.filled_by(diversion.standing_signatures(), person.name, person)
    return [
        slot
        for slot in open_slots(diversion)
        if permissions.may_sign(person, diversion, slot) and may_also_fill(slot, filled)
    ]


def diversion_offers(diversion: Diversion, person: Person) -> DiversionOffers:
    pending = diversion.state == State.PENDING
    scheduled = diversion.state == State.SCHEDULED
    running = diversion.is_running
    requester = permissions.speaks_for_requester(person, diversion)
    signer = permissions.is_signer_at(person, diversion.hospital_id)
    recordable = open_slots(diversion) if permissions.may_record_verbal(person, diversion) else []
    return DiversionOffers(
        sign=slots_for(diversion, person),
        verbal=[slot for slot in recordable if slot.may_be_verbal],
        decline=pending and permissions.may_decline(person, diversion),
        withdraw=requester and (pending or scheduled),
        amend=requester and pending,
        renew=running and may_renew(diversion, person),
        end=signer and running,
        remove=(running or scheduled) and permissions.is_duty_officer(person, diversion.agency_id),
        confirm_needed=running
        and diversion.expires_at is None
        and permissions.may_confirm_needed(person, diversion),
        ask=_askable_about(diversion, person),
    )


def may_renew(running: Diversion, person: Person) -> bool:
    return (
        _passes(lambda: check_renewable(running, timezone.now()))
        and not running.renewals.filter(live=True).exists()
        and running.category in categories_for(running.hospital, person)
    )


def signers_for(diversion: Diversion, slot: Slot) -> list[Person]:
    if slot is Slot.AGENCY:
        return []
    standing = diversion.standing_signatures()
    holders = Person.objects.filter(
        is_active=True, grants__organization=diversion.hospital_id, grants__role=slot.role
    )
    return [
        holder
        for holder in holders
        if may_also_fill(slot, signatures.filled_by(standing, holder.name, holder))
    ]


def duty_offers(duty: Duty, person: Person) -> DutyOffers:
    if duty.closed_at:
        return DutyOffers(complete=False, not_needed=False, board_down=False)
    completer = permissions.may_complete(person, duty)
    return DutyOffers(
        complete=completer and duty.rule != obligations.COMPLETE_SIGNATURES,
        not_needed=permissions.may_waive(person, duty),
        board_down=completer and duty.kind == DutyKind.STATUS,
    )


def askable(hospital: Hospital, person: Person) -> list[DutyRule]:
    return [
        rule
        for rule in terms_for(hospital.agency).policy.duties
        if rule.opens == "asked"
        and not obligations.needs_a_diversion(rule)
        and permissions.may_ask(person, hospital, rule)
    ]


def _askable_about(diversion: Diversion, person: Person) -> list[DutyRule]:
    if diversion.started_at is None or diversion.policy_version_id is None:
        return []
    terms, now = diversion.terms, timezone.now()

    def is_askable(rule: DutyRule) -> bool:
        owed = duties.of_episode(diversion).open().filter(rule=rule.id)
        return (
            permissions.may_ask(person, diversion.hospital, rule)
            and _passes(lambda: check_askable(rule, terms, diversion, now))
            and (rule.due_from == "event" or not owed.exists())
        )

    return list(
        filter(is_askable, obligations.rules_opening(terms.policy, "asked", diversion.case))
    )


def _passes(check: Callable[[], None]) -> bool:
    try:
        check()
    except Refusal:
        return False
    return True
