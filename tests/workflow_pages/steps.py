"""Shortcuts to the states that a page is tested in."""

from html import unescape

from django.urls import reverse
from django.utils.html import strip_tags

from diversion.policy.criteria import Details
from diversion.policy.vocabulary import Slot
from diversion.workflow import acts
from diversion.workflow.models import Duty
from tests import cast

SATURATED = {"bays_full": True, "acute_percent": 45}


def los_angeles_and_hospital():
    agency = cast.staffed_agency("los-angeles")
    hospital = cast.staffed_hospital(
        agency.agency,
        "Make-Believe Harbor Regional Medical Center - West Campus",
        ["trauma", "stemi", "stroke_comprehensive", "pmc", "ecpr", "base"],
    )
    return agency, hospital


def requested(staff, category="stroke", reason="equipment_failure", **details):
    nurse = staff.charge_nurse
    asked = Details(reason, **details)
    return acts.request(staff.hospital, category, asked, actor=nurse, initials=nurse.initials)


def signed(staff, diversion, *, but=()):
    for slot in diversion.unsigned_slots():
        if slot not in (*but, Slot.AGENCY):
            signer = getattr(staff, slot.value)
            diversion = acts.sign(diversion, slot, actor=signer, initials=signer.initials)
    return diversion


def diverting(staff, *args, **details):
    return signed(staff, requested(staff, *args, **details))


def disaster(staff):
    """A Riverside internal disaster, which waits for no signature."""
    return requested(staff, "internal_disaster", "unforeseen_event", description="Burst main")


def owed(rule):
    return Duty.objects.open().get(rule=rule)


def url(name, *args):
    return reverse(f"workflow:{name}", args=[getattr(each, "pk", each) for each in args])


def text_of(response):
    """What a page says, without its markup."""
    return " ".join(unescape(strip_tags(response.text)).split())


def errors_of(response):
    return {name: " ".join(errors) for name, errors in response.context["form"].errors.items()}
