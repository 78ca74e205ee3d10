"""What both packets print."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import tzinfo

from django.utils import timezone

from diversion.audits.wording import moment_of, standing_of
from diversion.directory.models import Person
from diversion.ledger import log
from diversion.notices.pdf import Document
from diversion.workflow.models import Duty


def begin(title: str, subtitle: str, reader: Person, zone: tzinfo) -> Document:
    """A document that has the log's head on each page."""
    made = f"Made for {reader.name}, {moment_of(timezone.now(), zone)}."
    return Document(title, subtitle=subtitle, footer=f"{made} Event log head:\n{log.head()}")


def finish(document: Document) -> bytes:
    document.note(
        "The event log's head is at the foot of each page. Given it, the portal's operator can "
        "prove with verify_log that nothing logged up to that event has been changed or removed."
    )
    return document.render()


def section(
    document: Document,
    heading: str,
    columns: Mapping[str, float],
    rows: Sequence[Sequence[str]],
    *,
    otherwise: str,
) -> None:
    """A table under a heading. `columns` gives each one's name and its share of the width."""
    document.heading(heading)
    if rows:
        document.table(list(columns), rows, widths=list(columns.values()))
    else:
        document.note(otherwise)


def known_facts(document: Document, facts: Iterable[tuple[str, str]]) -> None:
    document.facts([(label, value) for label, value in facts if value])


def lines(*parts: str) -> str:
    return "\n".join(filter(None, parts))


def deadline_of(duty: Duty, zone: tzinfo) -> str:
    return lines(moment_of(duty.due_at, zone), "(a default)" if duty.due_by_default else "")


def outcome_of(duty: Duty, zone: tzinfo) -> str:
    return lines(standing_of(duty).word, moment_of(duty.closed_at, zone), duty.closed_by_name)
