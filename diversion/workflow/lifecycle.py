"""Moves a request from state to state, with everything that must change along with it.

Acts and the clock call these inside their turn, after deciding that the move is allowed.
"""

from datetime import datetime

from django.db.models import Q

from diversion.directory.models import Person
from diversion.policy import criteria
from diversion.policy.obligations import CLEAR_STATUS, COUNTERSIGN, POST_STATUS
from diversion.policy.refusal import Code, Refusal

from . import allowances, announcements, duties, groups, journal, reminders
from .models import Diversion, Duty
from .states import LIVE_STATES, TRANSITIONS, State
from .wording import local_time, with_note


def check_limits(diversion: Diversion, at: datetime) -> None:
    """What must hold when a request is made, at its last signature, and at a planned start."""
    hospital = diversion.hospital
    if hospital.retired_at:
        raise Refusal(Code.CLOSED, f"{hospital} is retired, and no longer on the board.")
    criteria.check_designation(diversion.rules, hospital.designations)
    if diversion.is_placed or (diversion.planned_start and diversion.planned_start > at):
        return
    handover = _handover(diversion)
    allowances.check_allowance(diversion, handover or at, continues=handover is not None)
    groups.check_room(diversion, at)


def authorize(diversion: Diversion, at: datetime, *, actor: Person) -> None:
    """The last needed signature is in."""
    check_limits(diversion, at)
    diversion.authorized_at = at
    if diversion.renews and (handover := _handover(diversion)):
        _schedule(diversion, handover, at, actor)
        reminders.stop_watching(diversion.renews)
        duties.open_status_entry(diversion, POST_STATUS, at)
        duties.open_for(diversion, "renewal", at)
    elif diversion.planned_start and diversion.planned_start > at:
        diversion.wake_at = diversion.planned_start
        _schedule(diversion, diversion.planned_start, at, actor)
        announcements.request_settled(diversion)
    else:
        # A renewal signed after its diversion re-opened leaves a gap, so it is a new episode.
        diversion.episode = None
        start(diversion, at, actor=actor)


def start(diversion: Diversion, at: datetime, *, actor: Person | None) -> None:
    _run(diversion, at, actor, "On diversion")
    # An unplanned request overtakes none, since only one may wait in a category.
    if diversion.planned_start:
        overtake_waiting(diversion, at, "Another diversion has started.")
    swept = groups.swept_away_by(diversion, at)
    for each, limit in swept.items():
        note = f"Too many hospitals diverted at once, so all re-open ({limit.clause})."
        if each == diversion:
            _finish(diversion, State.REMOVED, at, None, note)
            announcements.request_settled(diversion)
        else:
            _wind_down(each, State.REMOVED, at, None, note)
    if diversion in swept:
        groups.rebalance(diversion.agency, at)
    else:
        _settle_in(diversion, at, "On diversion")
        duties.drop_stale_clearings(diversion, at)
        duties.open_status_entry(diversion, POST_STATUS, at)
        duties.open_for(diversion, "start", at)


def expire(diversion: Diversion, at: datetime) -> None:
    renewal = diversion.renewals.filter(state=State.SCHEDULED).first()
    if renewal is None:
        stop(diversion, State.EXPIRED, at, actor=None)
        return
    _finish(diversion, State.RENEWED, at, None, "")
    _run(renewal, at, None, "The renewal took over")
    _settle_in(renewal, at, "Still on diversion")


def stop(
    diversion: Diversion, state: State, at: datetime, *, actor: Person | None, note: str = ""
) -> None:
    """End a running diversion."""
    _wind_down(diversion, state, at, actor, note)
    groups.rebalance(diversion.agency, at)


def _wind_down(
    diversion: Diversion, state: State, at: datetime, actor: Person | None, note: str
) -> None:
    _finish(diversion, state, at, actor, note)
    announcements.status_changed(diversion, "Open again")
    duties.settle_after_end(diversion, at)
    if state is not State.EXPIRED:
        # Whatever was waiting to follow on would close the door that was just opened.
        followers = Q(renews=diversion) | Q(planned_start__lte=at)
        for follower in diversion.siblings().live().filter(followers):
            close(follower, State.CANCELED, at, actor=None, note="The hospital has re-opened.")
        duties.open_status_entry(diversion, CLEAR_STATUS, at)
    duties.open_for(diversion, "end", at)


def close(
    diversion: Diversion, state: State, at: datetime, *, actor: Person | None, note: str = ""
) -> None:
    """Close a request that never started."""
    _move(diversion, state, at, actor, note)
    summary = with_note(state.label, note)
    journal.record(diversion, state.value, summary, actor=actor, at=at)
    reminders.stop_chasing_signatures(diversion, diversion.slots)
    # A verbal authorization was given whatever came of it, so it is still countersigned.
    owed = Duty.objects.filter(diversion=diversion).exclude(rule=COUNTERSIGN)
    duties.drop(owed, at, "The diversion will not take place.")
    announcements.request_settled(diversion)
    if diversion.authorized_at and diversion.renews and diversion.renews.is_running:
        reminders.watch_running(diversion.renews, at)


def overtake_waiting(diversion: Diversion, at: datetime, note: str) -> None:
    """Cancel the hospital's other request for this category to start now, if one is unsigned."""
    for waiting in diversion.siblings().live().filter(state=State.PENDING, planned_start=None):
        close(waiting, State.CANCELED, at, actor=None, note=note)


def set_alarm(diversion: Diversion, at: datetime) -> None:
    """Open what a running diversion owes by now, and note when the clock must look again."""
    moments = (duties.open_prolonged(diversion, at), diversion.expires_at)
    wake_at = min(filter(None, moments), default=None)
    if wake_at != diversion.wake_at:
        postpone(diversion, wake_at)


def postpone(diversion: Diversion, wake_at: datetime | None) -> None:
    # `wake_at` is the clock's own bookmark, and no part of the history.
    diversion.wake_at = wake_at
    Diversion.objects.filter(pk=diversion.pk).update(wake_at=wake_at)


def _handover(diversion: Diversion) -> datetime | None:
    """When a renewal would take over, if what it renews is still running."""
    renewed = diversion.renews
    return renewed.expires_at if renewed and renewed.is_running else None


def _schedule(diversion: Diversion, begins: datetime, at: datetime, actor: Person) -> None:
    if diversion.renews:
        diversion.wake_at = None
    _move(diversion, State.SCHEDULED, at, actor)
    summary = f"Authorized, to start {local_time(begins, diversion.agency)}"
    journal.record(diversion, "scheduled", summary, actor=actor, at=at, starts=begins)


def _run(diversion: Diversion, at: datetime, actor: Person | None, summary: str) -> None:
    diversion.started_at = at
    diversion.wake_at = diversion.expires_at = allowances.expiry_of(diversion, at)
    _move(diversion, State.ACTIVE, at, actor)
    expires = diversion.expires_at
    journal.record(diversion, "started", summary, actor=actor, at=at, public=True, expires=expires)


def _settle_in(diversion: Diversion, at: datetime, headline: str) -> None:
    groups.rebalance(diversion.agency, at, newcomer=diversion)
    if diversion.suspended:
        headline = "Authorized but suspended, accepting patients"
    announcements.status_changed(diversion, headline)
    duties.open_remaining_signatures(diversion, at)
    reminders.watch_running(diversion, at)
    set_alarm(diversion, at)


def _finish(
    diversion: Diversion, state: State, at: datetime, actor: Person | None, note: str
) -> None:
    if diversion.suspended:
        diversion.suspended = False
        groups.end_pause(diversion, at)
    _move(diversion, state, at, actor, note)
    summary = with_note(state.label, note)
    public = state is not State.RENEWED
    journal.record(diversion, state.value, summary, actor=actor, at=at, public=public)
    reminders.stop_watching(diversion)


def _move(
    diversion: Diversion, state: State, at: datetime, actor: Person | None, note: str = ""
) -> None:
    if state not in TRANSITIONS.get(State(diversion.state), {}):
        raise ValueError(f"A request that is {diversion.state} can't become {state}.")
    diversion.state = state
    diversion.live = state in LIVE_STATES
    if not diversion.live:
        diversion.ended_at, diversion.wake_at, diversion.outcome_note = at, None, note
        diversion.ended_by_name = actor.name if actor else ""
    journal.save(diversion, actor)
