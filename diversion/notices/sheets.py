"""Everything that a notice says. The page that its signer checks and its PDF both show this."""

import hashlib

from django.utils.text import slugify
from pydantic import BaseModel

from diversion.directory.attachments import Attachment
from diversion.directory.models import Provider
from diversion.policy.vocabulary import Party
from diversion.workflow.models import Duty

from . import pdf, record
from .addresses import recipients_of
from .models import Draft, Notice, title_of

SUMMARY, CHANGE = "Summary", "What this amendment changes"


class Table(BaseModel):
    title: str
    headings: list[str]
    rows: list[list[str]]

    def labeled_rows(self) -> list[list[tuple[str, str]]]:
        return [list(zip(self.headings, row, strict=True)) for row in self.rows]


class Sheet(BaseModel):
    title: str
    number: int
    sender: str
    head: list[tuple[str, str]]
    passages: list[tuple[str, str]]
    facts: list[tuple[str, str]]
    tables: list[Table]

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.model_dump_json().encode()).hexdigest()

    @property
    def unanswered(self) -> list[str]:
        return [heading for heading, text in self.passages if not text]


def compose(duty: Duty) -> Sheet:
    """The duty's next version, from its draft and from the record as they stand."""
    draft, previous = Draft.of(duty), Notice.objects.filter(duty=duty).last()
    sender = _sender(duty)
    head = {
        "From": sender,
        "To": "; ".join(each.name for each in recipients_of(duty)) or duty.agency.name,
        "Required by": duty.clause,
        "Due": "" if duty.due_by_default else record.stamp(duty.due_at, duty),
    }
    passages = [(SUMMARY, draft.summary or record.summary(duty)), *draft.sections]
    if previous:
        head["Amends"] = f"Version {previous.number}, of {record.stamp(previous.signed_at, duty)}"
        passages.insert(0, (CHANGE, draft.change))
    tables = [
        Table(
            title="Who authorized the diversion",
            headings=["When", "As", "Name", "How"],
            rows=record.signatures(duty),
        ),
        Table(title="Calls", headings=["When", "Call", "By", "Outcome"], rows=record.calls(duty)),
    ]
    return Sheet(
        title=title_of(duty),
        number=previous.number + 1 if previous else 1,
        sender=sender,
        head=[(label, text) for label, text in head.items() if text],
        passages=passages,
        facts=record.facts(duty),
        tables=[table for table in tables if table.rows],
    )


def render(sheet: Sheet, notice: Notice) -> Attachment:
    """The PDF of a sheet, over the signature of a notice that is about to be saved."""
    reference = f"{notice.duty_id}-{sheet.number}"
    document = pdf.Document(
        str(notice), subtitle=sheet.sender, footer=f"{sheet.sender} · {sheet.title} {reference}"
    )
    document.facts(sheet.head)
    for heading, text in sheet.passages:
        document.heading(heading)
        document.paragraph(text)
    document.heading("From the record")
    document.facts(sheet.facts)
    for table in sheet.tables:
        document.heading(table.title)
        document.table(table.headings, table.rows)
    document.heading("Signature")
    document.facts(
        [
            ("Signed by", f"{notice.signer_name}, {notice.signer_title}"),
            ("Initials", f"{notice.initials}, entered in the diversion portal"),
            ("Signed", record.stamp(notice.signed_at, notice.duty)),
        ]
    )
    name = slugify(f"{sheet.sender[:100]} {sheet.title} {reference}")
    return Attachment(f"{name}.pdf", pdf.CONTENT_TYPE, document.render())


def _sender(duty: Duty) -> str:
    if duty.owed_by == Party.AGENCY:
        return duty.agency.name
    if duty.owed_by == Party.PROVIDER and duty.opened_by:
        employer = duty.opened_by.access.provider_in(duty.agency_id)
        return Provider.objects.get(pk=employer).name if employer else duty.opened_by.name
    return duty.hospital.name
