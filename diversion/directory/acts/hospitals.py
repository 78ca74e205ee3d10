"""Adding, describing, designating and retiring hospitals."""

from collections.abc import Iterable
from typing import TypedDict, Unpack

from diversion.directory.authority import require_overseer
from diversion.directory.models import Agency, Hospital, Person
from diversion.directory.signals import hospital_leaving, hospitals_changed
from diversion.ledger import log
from diversion.policy.refusal import Code, Refusal
from diversion.policy.vocabulary import Designation

from .saving import Changes, assign, changed_fields, record, refuse_stale, save


class Details(TypedDict, total=False):
    name: str
    facility_id: str
    county: str
    city: str
    address: str
    phone: str
    latitude: float | None
    longitude: float | None
    standby: bool
    designations: Iterable[str]


def add_hospital(agency: Agency, *, actor: Person | None, **details: Unpack[Details]) -> Hospital:
    with log.exclusive():
        require_overseer(actor, agency)
        hospital = Hospital(agency=agency, **_tidy(details))
        _refuse_twin(hospital)
        save(hospital, actor)
        record(
            "hospital.added",
            f"Added {hospital}",
            actor=actor,
            at=hospital,
            facility_id=hospital.facility_id,
            designations=hospital.designations,
        )
        hospitals_changed.send(Hospital, agency=agency)
    return hospital


def update_hospital(
    hospital: Hospital, *, actor: Person | None, seen: int | None = None, **details: Unpack[Details]
) -> Changes:
    """Change the details that are given, designations among them, and leave the rest."""
    with log.exclusive():
        hospital.refresh_from_db()
        require_overseer(actor, hospital.agency)
        changes = assign(hospital, _tidy(details))
        if not changes:
            return changes
        refuse_stale(hospital, seen)
        _refuse_twin(hospital)
        save(hospital, actor)
        _record_changes(hospital, changes, actor)
        if changes.keys() & {"designations", "standby"}:
            hospitals_changed.send(Hospital, agency=hospital.agency)
    return changes


def designate(hospital: Hospital, designations: Iterable[str], *, actor: Person | None) -> None:
    """Replace a hospital's designations."""
    update_hospital(hospital, actor=actor, designations=designations)


def move_hospital(hospital: Hospital, agency: Agency, *, actor: Person | None) -> None:
    with log.exclusive():
        hospital.refresh_from_db()
        former = hospital.agency
        require_overseer(actor, former)
        require_overseer(actor, agency)
        if former == agency:
            return
        hospital_leaving.send(Hospital, hospital=hospital)
        # Signers by category are keyed by the former agency's categories.
        assign(hospital, {"agency": agency, "category_signers": {}})
        _refuse_twin(hospital)
        save(hospital, actor)
        summary = f"Moved {hospital} from {former} to {agency}"
        record("hospital.moved", summary, actor=actor, at=hospital, former_agency=former.pk)
        for each in (former, agency):
            hospitals_changed.send(Hospital, agency=each)


def retire_hospital(hospital: Hospital, *, actor: Person | None, reason: str = "") -> None:
    """Take a hospital off the board and keep its history. Refused while it is diverting."""
    with log.exclusive() as now:
        hospital.refresh_from_db()
        require_overseer(actor, hospital.agency)
        if hospital.retired_at:
            return
        hospital_leaving.send(Hospital, hospital=hospital)
        hospital.retired_at = now
        save(hospital, actor)
        summary = f"Retired {hospital}: {reason}" if reason else f"Retired {hospital}"
        record("hospital.retired", summary, actor=actor, at=hospital, reason=reason)
        hospitals_changed.send(Hospital, agency=hospital.agency)


def restore_hospital(hospital: Hospital, *, actor: Person | None) -> None:
    with log.exclusive():
        hospital.refresh_from_db()
        require_overseer(actor, hospital.agency)
        if not hospital.retired_at:
            return
        hospital.retired_at = None
        save(hospital, actor)
        record("hospital.restored", f"Put {hospital} back on the board", actor=actor, at=hospital)
        hospitals_changed.send(Hospital, agency=hospital.agency)


def _tidy(details: Details) -> dict[str, object]:
    """The details as they are stored: designations once each, in the vocabulary's order."""
    if "designations" not in details:
        return dict(details)
    chosen = set(details["designations"])
    if unknown := chosen - set(Designation):
        message = f"“{min(unknown)}” is not a designation."
        raise Refusal(Code.INCOMPLETE, message, field="designations")
    return {**details, "designations": [each.value for each in Designation if each in chosen]}


def _refuse_twin(hospital: Hospital) -> None:
    """Two hospitals may share a name only if their facility ids tell them apart."""
    others = Hospital.objects.exclude(pk=hospital.pk)
    namesakes = others.filter(agency=hospital.agency, name__iexact=hospital.name)
    if hospital.facility_id:
        if twin := others.filter(facility_id=hospital.facility_id).first():
            message = f"Facility id {hospital.facility_id} already belongs to {twin}."
            raise Refusal(Code.ALREADY_REQUESTED, message, field="facility_id")
        namesakes = namesakes.filter(facility_id="")
    if twin := namesakes.first():
        state = "a retired hospital" if twin.retired_at else "a hospital"
        message = f"{hospital.agency} already has {state} named {twin}."
        raise Refusal(Code.ALREADY_REQUESTED, message, field="name")


def _record_changes(hospital: Hospital, changes: Changes, actor: Person | None) -> None:
    rest = dict(changes)
    if names := rest.pop("name", None):
        summary = f"Renamed {names[0]} to {names[1]}"
        record("hospital.renamed", summary, actor=actor, at=hospital, changes={"name": names})
    if lists := rest.pop("designations", None):
        summary = f"Designations of {hospital}: {', '.join(hospital.designation_labels) or 'none'}"
        data = {"designations": lists}
        record("hospital.designated", summary, actor=actor, at=hospital, changes=data)
    if rest:
        summary = f"Changed the details of {hospital}: {changed_fields(rest)}"
        record("hospital.updated", summary, actor=actor, at=hospital, changes=rest)
