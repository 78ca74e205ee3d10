"""Phrases that the pages, the packets and the summary share."""

from datetime import date, datetime, timedelta, tzinfo
from typing import NamedTuple

from diversion.policy.spans import describe_span
from diversion.workflow.models import Duty, DutyState

DEFAULT_DEADLINE = "A default deadline is a setting of the portal, not a rule of the agency."


class Standing(NamedTuple):
    tag: str
    word: str


def standing_of(duty: Duty) -> Standing:
    """How a duty stands against its deadline, and the kind of status tag that shows it."""
    if duty.closed_at is None:
        return Standing("overdue", "Overdue") if duty.is_overdue else Standing("pending", "To do")
    done = duty.state == DutyState.DONE
    if duty.closed_at <= duty.due_at:
        return Standing("done", "On time") if done else Standing("neutral", "Not needed")
    lateness = length_of(duty.closed_at - duty.due_at)
    return Standing("overdue", f"{'Done' if done else 'Set aside'} {lateness} late")


def length_of(length: timedelta) -> str:
    return describe_span(length) if length >= timedelta(minutes=1) else "under 1 min"


def day_of(day: date) -> str:
    return f"{day:%b} {day.day}, {day.year}"


def moment_of(moment: datetime | None, zone: tzinfo) -> str:
    if moment is None:
        return ""
    local = moment.astimezone(zone)
    return f"{day_of(local)}, {local:%H:%M %Z}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
