"""What every act begins with: its turn, fresh rows, and checks on what was typed."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from diversion.directory.models import Hospital, Person
from diversion.ledger import log
from diversion.ledger.models import Event
from diversion.policy.refusal import Code, Refusal
from diversion.workflow import clock
from diversion.workflow.models import Diversion, Duty
from diversion.workflow.states import State
from diversion.workflow.wording import local_time

LONGEST_NAME = 200
LONGEST_TEXT = 5000
# People phone first and type afterward, so a call may be dated before its record began.
EARLIEST_BEFORE = timedelta(hours=24)


@contextmanager
def turn(actor: Person | None = None) -> Iterator[datetime]:
    with log.exclusive() as now:
        clock.run_until(now)
        if actor:
            actor.access = actor.read_access()
        yield now


def fresh_hospital(hospital: Hospital) -> Hospital:
    return Hospital.objects.select_related("agency").get(pk=hospital.pk)


def fresh_diversion(diversion: Diversion) -> Diversion:
    rows = Diversion.objects.select_related("hospital", "agency", "policy_version")
    return rows.get(pk=diversion.pk)


def fresh_duty(duty: Duty) -> Duty:
    return Duty.objects.select_related("hospital", "agency").get(pk=duty.pk)


def require_state(diversion: Diversion, *states: State) -> None:
    if diversion.state not in states:
        raise already_moved_on(diversion)


def already_moved_on(diversion: Diversion) -> Refusal:
    message = f'This request now stands at "{diversion.get_state_display()}"'
    if since := diversion.ended_at or diversion.started_at:
        message += f", since {local_time(since, diversion.agency)}"
    instead = "Nothing was changed." if diversion.live else "Make a new request if one is needed."
    return Refusal(Code.CLOSED, f"{message}.", instead=instead)


def require_revision(diversion: Diversion, seen: int | None) -> None:
    if seen is not None and seen != diversion.revision:
        change = Event.objects.filter(diversion_id=diversion.pk, kind="diversion.amended").last()
        summary = f" {change.actor_name}: {change.summary}." if change else ""
        raise Refusal(
            Code.STALE,
            f"The request was changed after you opened it.{summary}",
            instead="Read it as it stands now, then try again.",
        )


def require_open(duty: Duty) -> None:
    if duty.closed_at:
        who = f" by {duty.closed_by_name}" if duty.closed_by_name else ""
        when = local_time(duty.closed_at, duty.agency)
        raise Refusal(Code.CLOSED, f"This duty was already closed{who}, {when}.")


def typed(text: str, field: str, *, missing: str = "", longest: int = LONGEST_TEXT) -> str:
    """Text that is fit to store. With `missing`, an empty one is refused in those words."""
    text = text.replace("\x00", "").encode(errors="replace").decode().strip()
    if missing and not text:
        raise Refusal(Code.INCOMPLETE, missing, field=field)
    if len(text) > longest:
        raise Refusal(Code.INCOMPLETE, f"Keep this to {longest:,} characters.", field=field)
    return text


def stated_time(at: datetime | None, now: datetime, began: datetime) -> datetime:
    """When someone says that a thing was done; by default, now."""
    if at is None:
        return now
    if at > now:
        raise Refusal(Code.INCOMPLETE, "That time has not come yet.", field="at")
    if at < began - EARLIEST_BEFORE:
        raise Refusal(Code.INCOMPLETE, "That time is more than a day too early.", field="at")
    return at
