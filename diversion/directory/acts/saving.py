"""What the directory's acts share: validating, saving and logging a change."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model

from diversion.directory.models import Agency, Hospital, Organization, Person
from diversion.ledger import log
from diversion.policy.refusal import Code, Refusal

# For each field that changed, its old and its new value.
Changes = dict[str, tuple[Any, Any]]


def assign(row: Model, values: Mapping[str, Any]) -> Changes:
    """Set fields without saving, and say which of them differ."""
    changes = {
        name: (getattr(row, name), value)
        for name, value in values.items()
        if getattr(row, name) != value
    }
    for name, (_, value) in changes.items():
        setattr(row, name, value)
    return changes


def save(row: Model, actor: Person | None) -> None:
    """Save a row if its own values are valid, and credit its history to `actor`."""
    unchecked = [
        field.name
        for field in row._meta.fields
        # Relations were just read, and the model itself fills in empty collections.
        if field.is_relation or not field.editable or getattr(row, field.attname) in ([], {})
    ]
    try:
        row.clean_fields(exclude=unchecked)
    except ValidationError as error:
        name, messages = next(iter(error.message_dict.items()))
        message = f"{name.replace('_', ' ').capitalize()}: {messages[0]}"
        raise Refusal(Code.INCOMPLETE, message, field=name) from error
    row._history_user = actor  # type: ignore[attr-defined]
    row.save()


def record(
    kind: str, summary: str, *, actor: Person | None, at: Organization, **data: object
) -> None:
    """Log an event in the history of an organization and of the agency that it answers to."""
    place = at.specific
    log.record(
        kind,
        summary,
        actor=actor,
        agency_id=place.pk if isinstance(place, Agency) else place.agency_id,
        hospital_id=place.pk if isinstance(place, Hospital) else None,
        data={"organization": place.pk, **data},
    )


def changed_fields(changes: Changes) -> str:
    return ", ".join(name.replace("_", " ") for name in changes)


def revision(hospital: Hospital) -> int:
    """A number that grows with each change, so that a form can say what it was drawn from."""
    return hospital.history.count()


def refuse_stale(hospital: Hospital, seen: int | None) -> None:
    if seen is not None and seen != revision(hospital):
        raise Refusal(
            Code.STALE,
            f"Someone changed {hospital} after you opened this page.",
            instead="Open the page again to see their change, then make yours.",
        )
