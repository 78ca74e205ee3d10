"""Written notices and reviews."""

from collections.abc import Iterator, Sequence
from datetime import tzinfo

from diversion.audits.wording import moment_of
from diversion.directory.models import Person
from diversion.notices.models import Notice
from diversion.notices.pdf import Document
from diversion.notices.sheets import Sheet
from diversion.workflow.models import Duty

from .parts import known_facts, lines


def quote_notices(document: Document, duties: Sequence[Duty], reader: Person, zone: tzinfo) -> int:
    """Print every signed version that the reader may see, and say how many there were."""
    signed = (
        Notice.objects.confided_to(reader).filter(duty__in=duties).select_related("duty__hospital")
    )
    for notice in signed:
        duty = notice.duty
        document.heading(f"{notice}: {duty.hospital}, diversion {duty.diversion_id}")
        known_facts(document, _facts(notice, zone))
    return len(signed)


def _facts(notice: Notice, zone: tzinfo) -> Iterator[tuple[str, str]]:
    if notice.sheet:
        yield from Sheet(**notice.sheet).passages
    else:
        yield "Text", "Written outside the portal. Its file is on the notice's page."
    signer = f"{notice.signer_name} ({notice.initials}), {notice.signer_title}"
    yield "Signed", lines(signer, moment_of(notice.signed_at, zone))
    sending = notice.get_state_display(), moment_of(notice.sent_at, zone), notice.outcome
    yield "Delivery", lines(*sending)
    if notice.verdict:
        answered = f"{moment_of(notice.reviewed_at, zone)} by {notice.reviewed_by_name}"
        yield notice.get_verdict_display(), lines(answered, notice.comment)
    yield "File", notice.file_name
    yield "File's SHA-256", notice.digest
