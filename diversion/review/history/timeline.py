"""Who did what to an episode and when: its events, and each saved version of its rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from diversion.ledger.models import Event
from diversion.review.acts import CORRECTED
from diversion.workflow.models import Diversion, Duty, Signature

# The fields whose changes a reviewer cares about, and what the page calls them.
_WATCHED: dict[type[Diversion | Signature | Duty], dict[str, str]] = {
    Diversion: {
        "state": "State",
        "reason_name": "Reason",
        "description": "Description",
        "answers": "Answers",
        "expected": "Expected to last",
        "planned_start": "Planned start",
        "suspended": "Suspended",
        "started_at": "Started",
        "expires_at": "Re-opens by itself",
        "ended_at": "Ended",
        "outcome_note": "Note",
    },
    Signature: {"voided_at": "Voided", "countersigned_by_name": "Countersigned by"},
    Duty: {"state": "State", "title": "Title", "due_at": "Due", "note": "Note"},
}


@dataclass
class Entry:
    event: Event
    corrections: list[Event] = field(default_factory=list)

    @property
    def entered_late(self) -> bool:
        return (self.event.recorded_at - self.event.occurred_at).total_seconds() >= 60


class Change(NamedTuple):
    label: str
    old: object
    new: object


class Version(NamedTuple):
    at: datetime
    by: str
    subject: str
    changes: list[Change]


def entries(request_ids: Sequence[int]) -> list[Entry]:
    """The events in the order that they happened, each with its corrections under it."""
    found: dict[int, Entry] = {}
    for event in Event.objects.filter(diversion_id__in=request_ids):
        if event.kind == CORRECTED:
            found[event.data["corrects"]].corrections.append(event)
        else:
            found[event.seq] = Entry(event)
    return sorted(found.values(), key=lambda entry: entry.event.occurred_at)


def versions(request_ids: Sequence[int]) -> list[Version]:
    """Each change to the requests, their signatures and their duties, with the value before."""
    found = [
        *_versions(Diversion, id__in=request_ids),
        *_versions(Signature, diversion_id__in=request_ids),
        *_versions(Duty, diversion_id__in=request_ids),
    ]
    return sorted(found, key=lambda version: version.at)


def _versions(model: type[Diversion | Signature | Duty], **rows: object) -> Iterator[Version]:
    labels = _WATCHED[model]
    saved = model.history.filter(**rows).select_related("history_user")
    for _, of_one_row in groupby(saved.order_by("id", "history_id"), key=lambda row: row.id):
        for old, new in pairwise(of_one_row):
            changes = [
                Change(label, _value(old, name), _value(new, name))
                for name, label in labels.items()
                if getattr(old, name) != getattr(new, name)
            ]
            if changes:
                subject = f"Request {new.id}" if model is Diversion else str(new.instance)
                yield Version(new.history_date, str(new.history_user or ""), subject, changes)


def _value(version: Any, name: str) -> object:
    return version.get_state_display() if name == "state" else getattr(version, name)
