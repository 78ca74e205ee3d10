"""Opens and closes duties as a diversion moves through its life."""

from datetime import datetime, timedelta

from django.db.models import Q

from diversion.directory.models import Hospital, Person
from diversion.policy import obligations
from diversion.policy.obligations import CLEAR_STATUS, COMPLETE_SIGNATURES, COUNTERSIGN, POST_STATUS
from diversion.policy.schema import DutyRule
from diversion.policy.terms import Terms
from diversion.policy.vocabulary import Party, Slot
from notifications.api import stop

from . import journal, reminders
from .models import Diversion, Duty, DutyKind, DutyState, Signature
from .models.duties import DutyQuerySet
from .wording import with_note

BUILT_IN_KINDS = {
    POST_STATUS: DutyKind.STATUS,
    CLEAR_STATUS: DutyKind.STATUS,
    COUNTERSIGN: DutyKind.SIGNATURE,
    COMPLETE_SIGNATURES: DutyKind.SIGNATURE,
}


def draft(
    rule: DutyRule,
    terms: Terms,
    hospital: Hospital,
    diversion: Diversion | None,
    at: datetime,
    happened_at: datetime | None = None,
) -> Duty:
    """The duty that a rule calls for, not yet saved."""
    reckoned_from = {
        "opened": at,
        "event": happened_at,
        "start": diversion and (diversion.first.started_at or diversion.planned_start),
        "end": diversion and diversion.last.ended_at,
    }[rule.due_from] or at
    due_at = terms.deadline(reckoned_from, rule.due)
    contact = terms.contact(rule.contact)
    return Duty(
        hospital=hospital,
        agency=diversion.agency if diversion else hospital.agency,
        diversion=diversion,
        rule=rule.id,
        kind=BUILT_IN_KINDS.get(rule.id, rule.kind),
        title=rule.title,
        instructions=rule.instructions,
        clause=rule.clause[:200],
        owed_by=rule.owed_by,
        owners=obligations.owners_of(rule),
        completers=obligations.completers_of(rule),
        urgent=rule.due == obligations.AT_ONCE,
        optional=rule.optional,
        contact=rule.contact or "",
        contact_name=contact.name if contact else "",
        contact_phone=contact.phone if contact else "",
        confirms=rule.confirms or "",
        recipients=list(rule.recipients),
        sections=list(rule.sections),
        every=due_at - reckoned_from if rule.recurring else None,
        happened_at=happened_at,
        opened_at=at,
        due_at=due_at,
        due_by_default=terms.is_default(rule.due),
    )


def open_duty(duty: Duty, terms: Terms, *, actor: Person | None = None, note: str = "") -> Duty:
    duty.opened_by = actor
    journal.save(duty, actor)
    summary = with_note(f"Duty opened: {duty}", note)
    journal.record_duty(duty, "opened", summary, actor=actor, at=duty.opened_at, due=duty.due_at)
    reminders.chase_duty(duty, terms, duty.opened_at)
    return duty


def close_duty(
    duty: Duty, state: DutyState, at: datetime, *, actor: Person | None, note: str = ""
) -> None:
    duty.state, duty.closed_at, duty.note = state, at, note
    duty.closed_by_name = actor.name if actor else ""
    journal.save(duty, actor)
    summary = with_note(f"{state.label}: {duty}", note)
    journal.record_duty(duty, state.value, summary, actor=actor, at=at)
    stop(duty.reminder_key)


def drop(duties: DutyQuerySet, at: datetime, why: str) -> None:
    for duty in duties.open():
        close_duty(duty, DutyState.NOT_NEEDED, at, actor=None, note=why)


def of_episode(diversion: Diversion) -> DutyQuerySet:
    first = diversion.episode_id or diversion.pk
    return Duty.objects.filter(
        diversion__in=Diversion.objects.filter(Q(pk=first) | Q(episode=first))
    )


def open_for(diversion: Diversion, occasion: str, at: datetime) -> None:
    _open_all(
        obligations.rules_opening(diversion.terms.policy, occasion, diversion.case), diversion, at
    )


def open_status_entry(diversion: Diversion, rule_id: str, at: datetime) -> None:
    origin = Party(diversion.origin)
    rules = obligations.status_rules(diversion.terms, rule_id, diversion.category_name, origin)
    _open_all(rules, diversion, at)


def open_countersignature(diversion: Diversion, signature: Signature, at: datetime) -> None:
    rule = obligations.countersign_rule(Slot(signature.slot))
    duty = draft(rule, diversion.terms, diversion.hospital, diversion, at)
    duty.signature = signature
    open_duty(duty, diversion.terms)


def open_remaining_signatures(diversion: Diversion, at: datetime) -> None:
    if diversion.slots != diversion.slots_before and (unsigned := diversion.unsigned_slots()):
        clause = diversion.rules.signers_clause or diversion.rules.clause
        _open_all([obligations.remaining_signatures_rule(unsigned, clause)], diversion, at)


def open_prolonged(diversion: Diversion, at: datetime) -> datetime | None:
    """Open what a long diversion brings, once an episode, and say when the next falls due."""
    terms = diversion.terms
    rules = obligations.rules_opening(terms.policy, "prolonged", diversion.case)
    opened = set(of_episode(diversion).values_list("rule", flat=True)) if rules else set()
    ahead = []
    for rule in rules:
        if rule.id in opened:
            continue
        threshold = terms.length(rule.longer_than or "0m")
        reached_at = (diversion.first.started_at or at) + threshold
        if reached_at <= at or (diversion.expected or timedelta(0)) > threshold:
            _open_all([rule], diversion, at)
        else:
            ahead.append(reached_at)
    return min(ahead, default=None)


def open_next_round(done: Duty, at: datetime, interval: timedelta | None = None) -> None:
    """A recurring duty comes round again for as long as its diversion runs."""
    if not (done.every and done.diversion and done.diversion.last.is_running):
        return
    following = Duty.objects.get(pk=done.pk)
    following.pk = following.closed_at = None
    following._state.adding = True
    following.state, following.closed_by_name, following.note = DutyState.OPEN, "", ""
    following.every = interval or done.every
    following.due_by_default = done.due_by_default and interval is None
    following.opened_at, following.due_at = at, at + following.every
    open_duty(following, done.diversion.terms)


def drop_stale_clearings(diversion: Diversion, at: datetime) -> None:
    """Clearing an earlier diversion now would show this one's service as open."""
    clearings = Duty.objects.filter(
        hospital=diversion.hospital_id, rule=CLEAR_STATUS, diversion__category=diversion.category
    )
    drop(clearings, at, "The hospital is on diversion again.")


def settle_after_end(diversion: Diversion, at: datetime) -> None:
    owed = of_episode(diversion).open()
    drop(owed.filter(every__isnull=False, due_at__gte=at), at, "The diversion is over.")
    board = diversion.terms.policy.status_of_record.name
    # The entry is still owed for the record, but made as it was worded it would close an open door.
    for duty in owed.filter(rule=POST_STATUS):
        duty.title = f"Check that {board} shows the diversion as over"
        duty.instructions = "It ended before its entry was confirmed. Do not enter it as current."
        duty.optional = True
        journal.save(duty, None)
        journal.record_duty(duty, "reworded", f"Duty changed: {duty}", actor=None, at=at)
        reminders.chase_duty(duty, diversion.terms, at)


def _open_all(rules: list[DutyRule], diversion: Diversion, at: datetime) -> None:
    for rule in rules:
        duty = draft(rule, diversion.terms, diversion.hospital, diversion, at)
        open_duty(duty, diversion.terms)
