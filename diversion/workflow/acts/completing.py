"""Doing what a duty asks."""

from datetime import datetime, timedelta

from diversion.directory.models import Person
from diversion.policy.obligations import POST_STATUS
from diversion.policy.refusal import Code, Refusal
from diversion.policy.vocabulary import Role
from diversion.workflow import drafts, duties, journal, permissions, reminders
from diversion.workflow.models import Call, Duty, DutyKind, DutyState
from diversion.workflow.wording import labels, with_note

from .turns import LONGEST_NAME, fresh_duty, require_open, stated_time, turn, typed

SHORTEST_INTERVAL = timedelta(minutes=5)
LONGEST_INTERVAL = timedelta(days=7)
DONE_ANOTHER_WAY = {
    DutyKind.CALL: "Log the call: whom you reached, and what was agreed.",
    DutyKind.SIGNATURE: "This duty closes by itself once the signatures are in.",
}


def log_call(
    duty: Duty,
    *,
    actor: Person,
    answered: bool = True,
    reached: str = "",
    agreed: str = "",
    at: datetime | None = None,
    confirmed: bool | None = None,
    next_in: timedelta | None = None,
    token: str = "",
) -> Duty:
    """Record one try. With no answer, the duty stays open."""
    with turn(actor) as now:
        duty = _owed(duty, actor)
        token = drafts.scoped_token(token, actor)
        if token and duty.calls.filter(token=token).exists():
            return duty
        require_open(duty)
        if duty.kind != DutyKind.CALL:
            raise Refusal(Code.INCOMPLETE, "This duty is not a phone call.")
        if next_in is not None and not SHORTEST_INTERVAL <= next_in <= LONGEST_INTERVAL:
            message = "The next call must be between 5 minutes and 7 days away."
            raise Refusal(Code.INCOMPLETE, message, field="next_in")
        missing = "Say whom you reached." if answered else ""
        call = Call.objects.create(
            duty=duty,
            called_at=stated_time(at, now, duty.opened_at),
            answered=answered,
            reached=typed(reached, "reached", missing=missing, longest=LONGEST_NAME),
            agreed=typed(agreed, "agreed"),
            caller_name=actor.name,
            token=token,
        )
        outcome = with_note(str(call), call.agreed)
        summary = f"Called ({duty}). {outcome}"
        journal.record_duty(duty, "call", summary, actor=actor, at=now, called_at=call.called_at)
        if answered:
            _finish(duty, call.called_at, now, actor, outcome, confirmed)
            duties.open_next_round(duty, now, next_in)
    return duty


def complete(
    duty: Duty,
    *,
    actor: Person | None,
    note: str = "",
    confirmed: bool | None = None,
    at: datetime | None = None,
) -> Duty:
    """Close a task, a status entry or a notice. With no `actor`, the portal saw it done."""
    with turn(actor) as now:
        duty = _owed(duty, actor) if actor else fresh_duty(duty)
        require_open(duty)
        if advice := DONE_ANOTHER_WAY.get(DutyKind(duty.kind)):
            raise Refusal(Code.INCOMPLETE, advice)
        done_at = stated_time(at, now, duty.opened_at)
        _finish(duty, done_at, now, actor, typed(note, "note"), confirmed)
        duties.open_next_round(duty, now)
    return duty


def close_not_needed(duty: Duty, *, actor: Person, note: str) -> Duty:
    with turn(actor) as now:
        duty = fresh_duty(duty)
        permissions.require(permissions.may_waive(actor, duty), "You may not set this duty aside.")
        require_open(duty)
        note = typed(note, "note", missing="Say why it is not needed.")
        duties.close_duty(duty, DutyState.NOT_NEEDED, now, actor=actor, note=note)
    return duty


def report_board_down(duty: Duty, *, actor: Person) -> Duty:
    """Turn a status entry into a call to the fallback number. The deadline stays."""
    with turn(actor) as now:
        duty = _owed(duty, actor)
        require_open(duty)
        if duty.kind == DutyKind.CALL:
            return duty
        if duty.kind != DutyKind.STATUS or duty.diversion is None:
            raise Refusal(Code.INCOMPLETE, "Only a status entry has a fallback.")
        terms = duty.diversion.terms
        board = terms.policy.status_of_record.name
        duty.kind = DutyKind.CALL
        duty.title = f"{board} is down: phone in the status"
        duty.instructions = f"Tell {duty.contact_name or 'the EMS agency'} how things stand now."
        journal.save(duty, actor)
        journal.record_duty(
            duty, "board_down", f"Reported that {board} is down", actor=actor, at=now
        )
        reminders.chase_duty(duty, terms, duty.opened_at)
    return duty


def _owed(duty: Duty, actor: Person) -> Duty:
    duty = fresh_duty(duty)
    if not permissions.may_complete(actor, duty):
        roles = labels(map(Role, duty.completers))
        raise Refusal(Code.NOT_ALLOWED, f"This duty is for: {roles}.", clause=duty.clause)
    return duty


def _finish(
    duty: Duty,
    done_at: datetime,
    now: datetime,
    actor: Person | None,
    note: str,
    confirmed: bool | None,
) -> None:
    if duty.confirms:
        _confirm_answer(duty, confirmed, now, actor)
    duties.close_duty(duty, DutyState.DONE, max(done_at, duty.opened_at), actor=actor, note=note)
    diversion = duty.diversion
    if duty.rule == POST_STATUS and diversion and diversion.live:
        diversion.posted_at = now
        journal.save(diversion, actor)
        board = diversion.terms.policy.status_of_record.name
        how = "by phone" if duty.kind == DutyKind.CALL else f"in {board}"
        public = diversion.is_running
        journal.record(diversion, "posted", f"Confirmed {how}", actor=actor, at=now, public=public)


def _confirm_answer(
    duty: Duty, confirmed: bool | None, now: datetime, actor: Person | None
) -> None:
    if confirmed is None:
        raise Refusal(Code.INCOMPLETE, "Say what you found: yes or no.", field="confirmed")
    diversion = duty.diversion and duty.diversion.last
    if diversion is None or diversion.answers.get(duty.confirms) == confirmed:
        return
    diversion.answers = {**diversion.answers, duty.confirms: confirmed}
    journal.save(diversion, actor)
    summary = f"Corrected an answer to {'yes' if confirmed else 'no'} ({duty})"
    journal.record(
        diversion,
        "verified",
        summary,
        actor=actor,
        at=now,
        public=diversion.is_running,
        answers=diversion.answers,
    )
