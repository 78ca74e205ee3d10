"""The ladders: who is reminded of what, and when. `notifications` does the sending."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta

from diversion.policy.terms import LADDER_DEFAULTS, Terms
from diversion.policy.vocabulary import Party, Role, Slot
from notifications.api import Message, Step, remind, stop

from . import audiences
from .models import Diversion, Duty, DutyKind
from .wording import local_time

RUNGS = {
    Party.HOSPITAL: {
        "tell_supervisors": Role.HOUSE_SUPERVISOR,
        "tell_administrators": Role.ADMINISTRATOR,
        "tell_agency": Role.DUTY_OFFICER,
    },
    Party.AGENCY: {"tell_agency": Role.AGENCY_MANAGER},
}
# Who also hears once a longer duty is overdue.
ANSWERABLE = {Party.HOSPITAL: [Role.ADMINISTRATOR], Party.AGENCY: [Role.AGENCY_MANAGER]}
# Past the top of the ladder the gaps widen, since a page every few minutes stops being read.
PAST_THE_TOP = tuple(timedelta(minutes=minutes) for minutes in (15, 45, 105, 225))
URGENT_REPEAT = timedelta(hours=12)
OVERDUE_REPEAT = timedelta(days=1)
EARLIEST_WARNING = timedelta(days=3)
SIGNATURE_NUDGES = tuple(timedelta(minutes=minutes) for minutes in (5, 15))


def chase_duty(duty: Duty, terms: Terms, since: datetime) -> None:
    steps = _climb(duty, terms, since) if duty.urgent else _count_down(duty, since)
    remind(
        duty.reminder_key,
        steps,
        urgent=duty.urgent,
        repeat_every=URGENT_REPEAT if duty.urgent else OVERDUE_REPEAT,
        concerns=[duty.hospital_id, duty.agency_id],
    )


def _climb(duty: Duty, terms: Terms, since: datetime) -> list[Step]:
    if duty.owed_by == Party.HOSPITAL:
        own = {key: span for key, span in duty.hospital.timings.items() if key in LADDER_DEFAULTS}
        terms = replace(terms, timings={**terms.timings, **own})
    rungs = RUNGS.get(Party(duty.owed_by), {})
    audience = audiences.owners(duty)
    steps = [Step(since, audience, _duty_message(duty, "Now"))]
    overdue = _duty_message(duty, "Still not done")
    for delay, role in sorted((terms.length(key), role) for key, role in rungs.items()):
        audience += audiences.holders(duty, [role])
        steps.append(Step(since + delay, audience, overdue))
    top = steps[-1].at
    return steps + [Step(top + delay, audience, overdue) for delay in PAST_THE_TOP]


def _count_down(duty: Duty, since: datetime) -> list[Step]:
    audience = audiences.owners(duty)
    answerable = audiences.holders(duty, ANSWERABLE.get(Party(duty.owed_by), []))
    overdue = Step(max(duty.due_at, since), audience + answerable, _duty_message(duty, "Overdue"))
    if duty.due_at <= since:
        return [overdue]
    near = duty.due_at - min((duty.due_at - since) / 4, EARLIEST_WARNING)
    return [
        Step(since, audience, _duty_message(duty, "To do")),
        Step(near, audience, _duty_message(duty, "Due soon")),
        overdue,
    ]


def _duty_message(duty: Duty, lead: str) -> Message:
    # A follow-up's title was typed by someone, and subjects go out by SMS.
    title = "Follow-up from the EMS agency" if duty.is_follow_up else duty.title
    number = f", {duty.phone}" if duty.kind == DutyKind.CALL and duty.phone else ""
    lines = [
        duty.title,
        duty.diversion.category_name if duty.diversion else "",
        duty.instructions,
        f"Due {local_time(duty.due_at, duty.agency)}.",
        duty.clause,
    ]
    return Message(
        f"{lead}: {title}{number} ({duty.hospital})",
        "\n".join(filter(None, lines)),
        duty.get_absolute_url(),
    )


def chase_signatures(diversion: Diversion, slots: Iterable[Slot], since: datetime) -> None:
    body = f"Reason: {diversion.reason_name}\nRequested by {diversion.requested_by_name}."
    path = diversion.get_absolute_url()
    planned = diversion.planned_start
    for slot in slots:
        signers = audiences.holders(diversion, [slot.role])
        everyone = signers + audiences.person(diversion.requested_by_id)
        first = Message(f"Please sign: {diversion} ({slot.label})", body, path)
        again = Message(f"Still unsigned: {diversion} ({slot.label})", body, path)
        if planned:
            nudges = [since + (planned - since) * share for share in (0.5, 0.9)]
        else:
            nudges = [since + delay for delay in SIGNATURE_NUDGES]
        remind(
            _signature_key(diversion, slot),
            [Step(since, signers, first), *(Step(at, everyone, again) for at in nudges)],
            urgent=planned is None,
            concerns=[diversion.hospital_id, diversion.agency_id],
        )


def stop_chasing_signatures(diversion: Diversion, slots: Iterable[str]) -> None:
    stop(*(_signature_key(diversion, slot) for slot in slots))


def watch_running(diversion: Diversion, since: datetime) -> None:
    """Warn of a timed diversion's end, or ask whether an open-ended one is still needed."""
    audience = audiences.requester_and_nurses(diversion)
    path = diversion.get_absolute_url()
    concerns = [diversion.hospital_id]
    if diversion.expires_at:
        warning = max(diversion.expires_at - diversion.terms.length("renewal_window"), since)
        ends = local_time(diversion.expires_at, diversion.agency)
        advice = "If it is still needed, renew it now." if diversion.rules.renewable else ""
        message = Message(f"Re-opens {ends}: {diversion}", advice, path)
        remind(_expiry_key(diversion), [Step(warning, audience, message)], concerns=concerns)
    else:
        interval = diversion.terms.length("still_needed")
        message = Message(f"Still needed? {diversion}", "Confirm it, or re-open.", path)
        steps = [Step(since + interval, audience, message)]
        remind(_still_needed_key(diversion), steps, repeat_every=interval, concerns=concerns)


def stop_watching(diversion: Diversion) -> None:
    stop(_expiry_key(diversion), _still_needed_key(diversion))


def keys_of(diversion: Diversion) -> list[str]:
    """Every key that a request's own reminders go under. Its duties have theirs."""
    signing = [_signature_key(diversion, slot) for slot in Slot]
    return [*signing, _expiry_key(diversion), _still_needed_key(diversion)]


def _signature_key(diversion: Diversion, slot: str) -> str:
    return f"sign:{diversion.pk}:{slot}"


def _expiry_key(diversion: Diversion) -> str:
    return f"expiry:{diversion.pk}"


def _still_needed_key(diversion: Diversion) -> str:
    return f"needed:{diversion.pk}"
