"""Phrases that the workflow's refusals and messages share."""

from collections.abc import Iterable
from datetime import datetime

from diversion.directory.models import Agency
from diversion.policy.vocabulary import Role, Slot


def local_time(moment: datetime, agency: Agency) -> str:
    local = moment.astimezone(agency.zone)
    return f"{local:%b} {local.day}, {local:%H:%M %Z}"


def labels(terms: Iterable[Slot | Role], joiner: str = ", ") -> str:
    return joiner.join(term.label for term in terms)


def with_note(summary: str, note: str) -> str:
    return f"{summary}: {note}" if note else summary
