"""Closing a request, re-opening a hospital, or saying that it can't re-open yet."""

from datetime import datetime, timedelta

from diversion.directory.models import Person
from diversion.workflow import journal, lifecycle, permissions, reminders
from diversion.workflow.models import Diversion
from diversion.workflow.states import State

from .turns import fresh_diversion, require_state, turn, typed

SAME_CLICK_WITHIN = timedelta(seconds=30)


def decline(diversion: Diversion, *, actor: Person, reason: str) -> Diversion:
    with turn(actor) as now:
        diversion = fresh_diversion(diversion)
        allowed = permissions.may_decline(actor, diversion)
        permissions.require(allowed, "Only one of a request's signers may decline it.")
        require_state(diversion, State.PENDING)
        reason = typed(reason, "reason", missing="Say why you decline.")
        lifecycle.close(diversion, State.DECLINED, now, actor=actor, note=reason)
    return diversion


def withdraw(diversion: Diversion, *, actor: Person, reason: str = "") -> Diversion:
    with turn(actor) as now:
        diversion = fresh_diversion(diversion)
        allowed = permissions.speaks_for_requester(actor, diversion)
        permissions.require(allowed, "Only those who made a request may withdraw it.")
        require_state(diversion, State.PENDING, State.SCHEDULED)
        state = State.WITHDRAWN if diversion.state == State.PENDING else State.CANCELED
        lifecycle.close(diversion, state, now, actor=actor, note=typed(reason, "reason"))
    return diversion


def end(diversion: Diversion, *, actor: Person, note: str = "") -> Diversion:
    """Re-open. It takes no second person."""
    with turn(actor) as now:
        diversion = fresh_diversion(diversion)
        allowed = permissions.is_signer_at(actor, diversion.hospital_id)
        permissions.require(allowed, f"Only signers at {diversion.hospital} may re-open it.")
        return _stop(diversion, State.ENDED, now, actor, typed(note, "note"))


def remove(diversion: Diversion, *, actor: Person, reason: str) -> Diversion:
    with turn(actor) as now:
        diversion = fresh_diversion(diversion)
        allowed = permissions.is_duty_officer(actor, diversion.agency_id)
        permissions.require(allowed, "Only the agency's duty officer may remove a diversion.")
        reason = typed(reason, "reason", missing="Say why you remove it.")
        return _stop(diversion, State.REMOVED, now, actor, reason)


def confirm_needed(diversion: Diversion, *, actor: Person) -> Diversion:
    with turn(actor) as now:
        diversion = fresh_diversion(diversion)
        allowed = permissions.may_confirm_needed(actor, diversion)
        permissions.require(allowed, f"Only signers at {diversion.hospital} may confirm this.")
        require_state(diversion, State.ACTIVE)
        if diversion.confirmed_at and now - diversion.confirmed_at < SAME_CLICK_WITHIN:
            return diversion
        diversion.confirmed_at = now
        journal.save(diversion, actor)
        journal.record(diversion, "confirmed", "Confirmed as still needed", actor=actor, at=now)
        if diversion.expires_at is None:
            reminders.watch_running(diversion, now)
    return diversion


def _stop(diversion: Diversion, state: State, now: datetime, actor: Person, note: str) -> Diversion:
    if diversion.state == State.RENEWED:
        # The page was opened before the renewal took over. The hospital means to re-open.
        diversion = diversion.last
    require_state(diversion, State.ACTIVE, State.SCHEDULED)
    if diversion.is_running:
        lifecycle.stop(diversion, state, now, actor=actor, note=note)
    else:
        lifecycle.close(diversion, State.CANCELED, now, actor=actor, note=note)
    return diversion
