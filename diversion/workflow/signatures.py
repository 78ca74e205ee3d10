"""Fills and voids a request's slots."""

from datetime import datetime

from diversion.directory.models import Person
from diversion.policy import authorization
from diversion.policy.vocabulary import Slot

from . import journal
from .models import Diversion, Signature, Source
from .states import State


def takes_signatures(diversion: Diversion) -> bool:
    """Signatures that may follow the start are still owed after the end."""
    return diversion.source == Source.PORTAL and (
        diversion.live or diversion.started_at is not None
    )


def awaited_now(diversion: Diversion) -> list[Slot]:
    """The slots that hold a request back and whose turn has come."""
    blocking = diversion.blocking_slots()
    return ahead_of_agency(diversion, blocking) or blocking


def ahead_of_agency(diversion: Diversion, blocking: list[Slot]) -> list[Slot]:
    if diversion.state != State.PENDING:
        return []
    return authorization.awaited_before_agency(diversion.rules, blocking)


def filled_by(
    standing: dict[Slot, Signature], name: str, person: Person | None = None
) -> list[Slot]:
    """The slots that someone holds. A verbal record has only the name to go by."""

    def is_theirs(signature: Signature) -> bool:
        if person and signature.person_id:
            return signature.person_id == person.pk
        names = filter(None, (signature.name, signature.countersigned_by_name))
        return any(authorization.is_same_name(each, name) for each in names)

    return [slot for slot, signature in standing.items() if is_theirs(signature)]


def add_own(
    diversion: Diversion, slot: Slot, signer: Person, at: datetime, witness: Person | None = None
) -> None:
    place = diversion.agency_id if slot is Slot.AGENCY else diversion.hospital_id
    signature = Signature(
        diversion=diversion,
        slot=slot,
        revision=diversion.revision,
        person=signer,
        name=signer.name,
        title=signer.access.title_as(slot.role, place) or slot.role.label,
        initials=signer.initials,
        signed_at=at,
        recorded_by_name=witness.name if witness and witness != signer else "",
    )
    summary = f"Signed as {slot.label}: {signer.name}, {signature.title} ({signer.initials})"
    if signature.recorded_by_name:
        summary += f", on the screen of {signature.recorded_by_name}"
    keep(signature, "signed", summary, signer, at)


def keep(signature: Signature, verb: str, summary: str, actor: Person, at: datetime) -> None:
    journal.save(signature, actor)
    journal.record(
        signature.diversion,
        verb,
        summary,
        actor=actor,
        at=at,
        slot=signature.slot,
        name=signature.name,
        title=signature.title,
        initials=signature.initials,
        revision=signature.revision,
        signed_at=signature.signed_at,
    )


def void_all(diversion: Diversion, at: datetime, actor: Person) -> None:
    for signature in diversion.standing_signatures().values():
        signature.voided_at = at
        journal.save(signature, actor)
