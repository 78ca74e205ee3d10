"""Written notices and reviews."""

from collections.abc import Sequence
from datetime import tzinfo

from diversion.audits.wording import DEFAULT_DEADLINE
from diversion.notices.pdf import Document
from diversion.workflow.models import Duty

from .parts import deadline_of, lines, outcome_of, section


def print_notices(
    document: Document, heading: str, duties: Sequence[Duty], zone: tzinfo, *, otherwise: str
) -> None:
    rows = [
        [
            lines(duty.hospital.name, f"Number {duty.diversion_id}"),
            duty.title,
            deadline_of(duty, zone),
            outcome_of(duty, zone),
        ]
        for duty in duties
    ]
    columns = {"Hospital": 4, "Owed": 4.6, "Due": 4.2, "Outcome": 4.2}
    section(document, heading, columns, rows, otherwise=otherwise)
    if any(duty.due_by_default for duty in duties):
        document.note(DEFAULT_DEADLINE)
