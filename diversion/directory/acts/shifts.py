"""Who is on shift or on call. Reminders go to them first."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from django.db.models import QuerySet

from diversion.directory.authority import require_manager
from diversion.directory.models import Grant, Organization, Person
from diversion.ledger import log
from diversion.policy.refusal import Code, Refusal
from diversion.policy.vocabulary import Slot

from .saving import record, save

SHIFT_ROLES = frozenset(slot.role for slot in Slot)
USUAL_SHIFT = timedelta(hours=12)
LONGEST_SHIFT = timedelta(days=31)


def shift_grants(person: Person, organization: Organization) -> QuerySet[Grant]:
    return Grant.objects.filter(
        person=person, organization=organization, role__in=SHIFT_ROLES, person__is_active=True
    )


def start_shift(
    person: Person,
    organization: Organization,
    *,
    actor: Person | None,
    length: timedelta = USUAL_SHIFT,
) -> datetime:
    """Put someone on shift in their roles at one organization, and say until when."""
    if not timedelta(0) < length <= LONGEST_SHIFT:
        raise Refusal(Code.INCOMPLETE, f"A shift lasts up to {LONGEST_SHIFT.days} days.")
    with log.exclusive() as now:
        grants = _grants_to_change(person, organization, actor)
        # To the minute, so that a double tap is one change.
        until = (now + length).replace(second=0, microsecond=0)
        if _set_until([g for g in grants if g.on_shift_until != until], until, actor):
            summary = f"{person} is on shift at {organization}"
            record(
                "shift.started",
                summary,
                actor=actor,
                at=organization,
                person=person.pk,
                until=until,
            )
    return until


def end_shift(person: Person, organization: Organization, *, actor: Person | None) -> None:
    with log.exclusive() as now:
        grants = _grants_to_change(person, organization, actor)
        if _set_until(grants.filter(on_shift_until__gt=now), None, actor):
            summary = f"{person} is off shift at {organization}"
            record("shift.ended", summary, actor=actor, at=organization, person=person.pk)


def _grants_to_change(
    person: Person, organization: Organization, actor: Person | None
) -> QuerySet[Grant]:
    if person != actor:
        require_manager(actor, organization)
    grants = shift_grants(person, organization)
    if not grants:
        raise Refusal(Code.NOT_ALLOWED, f"{person} has no role with shifts at {organization}.")
    return grants


def _set_until(grants: Iterable[Grant], until: datetime | None, actor: Person | None) -> bool:
    changed = list(grants)
    for grant in changed:
        grant.on_shift_until = until
        save(grant, actor)
    return bool(changed)
