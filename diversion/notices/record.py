"""What the record says of a duty's diversion, in the words that a notice prints."""

from datetime import datetime

from django.db.models import Q

from diversion.policy.spans import describe_span
from diversion.policy.vocabulary import Party
from diversion.workflow.duties import of_episode
from diversion.workflow.models import Call, Diversion, Duty, Signature
from diversion.workflow.wording import with_note


def stamp(moment: datetime, duty: Duty) -> str:
    local = moment.astimezone(duty.agency.zone)
    return f"{local:%b} {local.day}, {local:%Y, %H:%M %Z}"


def summary(duty: Duty) -> str:
    """An opening paragraph for the author to keep or reword."""
    hospital = duty.hospital
    if duty.happened_at:
        return f"This report concerns an event at {hospital} on {stamp(duty.happened_at, duty)}."
    if duty.diversion is None:
        return f"This report concerns {hospital}."
    first, last = duty.diversion.first, duty.diversion.last
    diversion = f"diversion ({first.category_name})"
    if first.started_at and last.ended_at:
        span = f"from {stamp(first.started_at, duty)} to {stamp(last.ended_at, duty)}"
        opening = f"{hospital} was on {diversion} {span}."
    elif first.started_at:
        opening = f"{hospital} has been on {diversion} since {stamp(first.started_at, duty)}."
    elif first.live and first.planned_start:
        opening = f"{hospital} plans to go on {diversion} on {stamp(first.planned_start, duty)}."
    else:
        opening = f"A {diversion} was requested for {hospital}, and has not taken effect."
    if first.reason_name and _confided(duty):
        return f"{opening} Reason: {first.reason_name.rstrip('.')}."
    return opening


def facts(duty: Duty) -> list[tuple[str, str]]:
    known = {"Hospital": duty.hospital.name}
    if duty.happened_at:
        known["Event"] = stamp(duty.happened_at, duty)
    if duty.diversion:
        first, last = duty.diversion.first, duty.diversion.last
        known["Category"] = first.category_name
        if _confided(duty):
            known |= _request(first, duty)
        known |= _course(first, last, duty)
    return [(label, text) for label, text in known.items() if text]


def signatures(duty: Duty) -> list[list[str]]:
    if not (diversion := _confided(duty)):
        return []
    first = diversion.first
    standing = Signature.objects.filter(
        Q(diversion=first) | Q(diversion__episode=first, diversion__started_at__isnull=False),
        voided_at=None,
    )
    return [
        [
            stamp(each.signed_at, duty),
            each.get_slot_display() + ("" if each.diversion_id == first.pk else " (renewal)"),
            ", ".join(filter(None, [each.name, _own_title(each)])),
            _manner(each),
        ]
        for each in standing
    ]


def calls(duty: Duty) -> list[list[str]]:
    if not (diversion := _confided(duty)):
        return []
    made = Call.objects.filter(duty__in=of_episode(diversion)).select_related("duty")
    return [
        [
            stamp(call.called_at, duty),
            call.duty.title,
            call.caller_name,
            with_note(str(call), call.agreed),
        ]
        for call in made.order_by("called_at", "pk")
    ]


def _confided(duty: Duty) -> Diversion | None:
    """A provider's author may not read the hospital's names and free text."""
    return None if duty.owed_by == Party.PROVIDER else duty.diversion


def _request(first: Diversion, duty: Duty) -> dict[str, str]:
    requested = filter(None, [stamp(first.requested_at, duty), first.requested_by_name])
    return {
        "Reason": first.reason_name,
        "Details": first.description,
        "Requested": ", by ".join(requested),
        "Planned start": stamp(first.planned_start, duty) if first.planned_start else "",
        "Expected to last": describe_span(first.expected) if first.expected else "",
    }


def _course(first: Diversion, last: Diversion, duty: Duty) -> dict[str, str]:
    if first.started_at is None:
        return {"Status": first.get_state_display()}
    started = {"Started": stamp(first.started_at, duty)}
    if last.ended_at is None:
        return started | {"Re-opened": "Not yet"}
    length = describe_span(last.ended_at - first.started_at)
    return started | {"Re-opened": stamp(last.ended_at, duty), "Length": length}


def _manner(signature: Signature) -> str:
    if not signature.verbal:
        return f"Initialed {signature.initials}"
    if signature.countersigned_at:
        return f"Verbal, countersigned by {signature.countersigned_by_name}"
    return f"Verbal, to {signature.recorded_by_name}"


def _own_title(signature: Signature) -> str:
    return "" if signature.title == signature.get_slot_display() else signature.title
