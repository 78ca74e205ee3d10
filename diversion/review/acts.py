"""What reviewing adds to the event log."""

from collections.abc import Mapping

from diversion.directory.access import Access
from diversion.directory.acts.saving import record
from diversion.directory.models import Person
from diversion.ledger import log
from diversion.ledger.models import Event
from diversion.policy.refusal import Code, Refusal
from diversion.policy.vocabulary import Role
from diversion.workflow.models import Diversion

from .scope import Scope

CORRECTED = "event.corrected"

_HOSPITAL_CORRECTORS = frozenset({Role.ADMINISTRATOR, Role.HOSPITAL_MANAGER})


def may_correct(access: Access, diversion: Diversion) -> bool:
    return diversion.agency_id in access.agency_ids or access.holds(
        diversion.hospital_id, _HOSPITAL_CORRECTORS
    )


def correct(event: Event, *, actor: Person, correction: str, reason: str) -> Event:
    """Say what an event of a diversion should have said. The event itself stays as it is."""
    correction, reason = correction.strip(), reason.strip()
    with log.exclusive():
        diversion = Diversion.objects.filter(pk=event.diversion_id or 0).first()
        if diversion is None or not may_correct(actor.read_access(), diversion):
            raise Refusal(
                Code.NOT_ALLOWED,
                "Only agency staff, or the hospital's administrator or manager, may correct "
                "a diversion's record.",
            )
        if event.kind == CORRECTED:
            raise Refusal(
                Code.CLOSED,
                "This entry is itself a correction.",
                instead="Add another correction to the original entry.",
            )
        if not correction:
            raise Refusal(Code.INCOMPLETE, "Say what is correct.", field="correction")
        if not reason:
            raise Refusal(Code.INCOMPLETE, "Give the reason for the correction.", field="reason")
        data = {"corrects": event.seq, "correction": correction, "reason": reason}
        own = Event.objects.filter(diversion_id=diversion.pk, kind=CORRECTED, actor_id=actor.pk)
        if (latest := own.last()) and latest.data == data:
            return latest
        return log.record(
            CORRECTED,
            f"Correction to event {event.seq}: {correction} (Reason: {reason})",
            actor=actor,
            agency_id=diversion.agency_id,
            hospital_id=diversion.hospital_id,
            diversion_id=diversion.pk,
            data=data,
        )


def record_export(what: str, scope: Scope, *, actor: Person, filters: Mapping[str, str]) -> None:
    """Note that records left the portal, in the log of each organization that they are from."""
    narrowed = ", ".join(f"{name}: {value}" for name, value in filters.items())
    summary = f"Exported {what} ({narrowed})" if narrowed else f"Exported {what}"
    places = [scope.agency] if scope.hospital_ids is None else scope.hospitals
    with log.exclusive():
        for place in places:
            record("export.history", summary, actor=actor, at=place, filters=filters)
