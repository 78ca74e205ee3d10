"""Things that happened, for an audit to look back on."""

from io import BytesIO

from django.utils import timezone
from pypdf import PdfReader

from diversion.audits import acts as audit_acts
from diversion.audits.models import VisitKind
from diversion.workflow import acts
from diversion.workflow.models import Duty
from tests.workflow.steps import divert


def owed(diversion, rule):
    return Duty.objects.get(diversion=diversion, rule=rule)


def disaster(staff, wait, *, call_after):
    """An internal disaster whose call to the duty officer is answered after some minutes."""
    diversion = divert(staff, "internal_disaster")
    wait(minutes=call_after)
    call = owed(diversion, "call_duty_officer")
    acts.log_call(call, actor=staff.charge_nurse, reached="Dev Dummy", agreed="Update hourly")
    return acts.end(diversion, actor=staff.charge_nurse)


def ended(staff, category, wait, **length):
    diversion = divert(staff, category)
    wait(**length)
    return acts.end(diversion, actor=staff.charge_nurse)


def visited(agency_staff, staff, **fields):
    fields = {"held_on": timezone.localdate(), "summary": "The diversion log", **fields}
    return audit_acts.record_visit(
        staff.hospital, VisitKind.SITE_VISIT, actor=agency_staff.reviewer, **fields
    )


def pages_of(response):
    assert (response.status_code, response["Content-Type"]) == (200, "application/pdf")
    pages = PdfReader(BytesIO(response.content)).pages
    return [" ".join(page.extract_text().split()) for page in pages]


def printed(response):
    return " ".join(pages_of(response))
