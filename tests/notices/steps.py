"""Short ways to a notice that is owed, drafted or signed."""

import io
from types import SimpleNamespace

from django.urls import reverse
from pypdf import PdfReader

from diversion.directory.attachments import Attachment
from diversion.notices import acts, sheets
from diversion.workflow.models import Duty
from tests import cast
from tests.workflow.steps import divert

ICEMA, STATE = "ems@county.example", "health@state.example"
FAX = Attachment("fax.pdf", "application/pdf", b"%PDF-1.7 a scanned letter")


def list_addresses(agency, /, **recipients):
    agency.recipients = recipients
    agency.save()


def internal_disaster():
    """A San Bernardino hospital that owes its 72-hour notice to two recipients."""
    county = cast.staffed_agency("icema")
    list_addresses(county.agency, agency=[ICEMA], state_health=[STATE])
    staff = cast.staffed_hospital(county.agency, "Make-Believe Desert Hospital")
    diversion = divert(staff, "internal_disaster", "fire", description="Smoke on the second floor")
    duty = Duty.objects.get(rule="written_notice")
    return SimpleNamespace(county=county, diversion=diversion, duty=duty, **vars(staff))


def draft(duty, author, **options):
    options.setdefault("answers", [f"Words on: {section}" for section in duty.sections])
    return acts.save_draft(duty, actor=author, **options)


def sign(duty, signer, **options):
    seen = sheets.compose(Duty.objects.get(pk=duty.pk)).fingerprint
    return acts.sign(duty, actor=signer, **{"initials": signer.initials, "seen": seen, **options})


def write(duty, signer, **options):
    draft(duty, signer, **options)
    return sign(duty, signer)


def fax(duty, signer, attachment=FAX, **options):
    return acts.mark_sent_another_way(
        duty, actor=signer, initials=signer.initials, how="By fax", attachment=attachment, **options
    )


def printed(content):
    pages = PdfReader(io.BytesIO(content)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def letters(smtp):
    return [mail for mail in smtp.messages if list(mail.iter_attachments())]


def url(name, *rows):
    return reverse(f"notices:{name}", args=[row.pk for row in rows])
