"""One hospital sets up the portal alone, with no shell after the first account."""

import re
from urllib.parse import urlsplit

import pytest
from django.core import mail
from django.core.management import call_command
from playwright.sync_api import expect

from diversion.directory.models import Grant
from diversion.policy.vocabulary import AGENCY_ROLES
from diversion.rulebook.versions import load_shipped
from diversion.workflow.models import Diversion
from notifications.sweep import sweep
from tests.browser.checks import assert_sound_at_both_widths
from tests.cast import PASSWORD

HOSPITAL = "Example General Hospital"
ROSTER = b"""Name,Email,Position,Cell
Nora Nightshift,nora@example.org,Charge RN,
Pablo Placeholder,pablo@example.org,ED MD,
Adaeze Anybody,adaeze@example.org,AOD,925-555-0100
"""


@pytest.fixture
def empty_install(transactional_db, settings, monkeypatch):
    settings.NOTIFICATIONS_INLINE = True
    load_shipped()
    monkeypatch.setenv("DJANGO_SUPERUSER_PASSWORD", PASSWORD)
    call_command("createsuperuser", "--noinput", email="it@example.org", name="Opal Operator")


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def take_up_invitation(visit, address):
    sweep()
    letter = next(message for message in mail.outbox if message.to == [address])
    page = visit(None, urlsplit(re.search(r"http\S+/invitation/\S+", letter.body)[0]).path)
    page.locator("[name=password1]").fill(PASSWORD)
    page.locator("[name=password2]").fill(PASSWORD)
    press(page, "Set up my account")
    follow(page, "Not now")
    return page


def add_hospital_and_staff(page):
    follow(page, "Add your hospital")
    page.get_by_label("Name").fill(HOSPITAL)
    page.get_by_label("EMS agency").select_option("contra-costa")
    page.get_by_label("STEMI receiving center").check()
    press(page, "Add hospital")
    expect(page.get_by_role("heading", name="Not ready")).to_be_visible()

    follow(page, "People")
    follow(page, "Upload a roster")
    file = {"name": "staff.csv", "mimeType": "text/csv", "buffer": ROSTER}
    page.get_by_label("File").set_input_files(file)
    press(page, "Preview")
    assert_sound_at_both_widths(page, "upload-preview")
    press(page, "Invite and give roles")

    missing = page.get_by_role("listitem").filter(has_text="There is no house supervisor")
    assert_sound_at_both_widths(page, "people")
    missing.get_by_role("link").click()
    page.get_by_label("Full name").fill("Hana Hypothetical")
    page.get_by_label("Email").fill("hana@example.org")
    press(page, "Invite")
    expect(page.get_by_text("Hana Hypothetical is invited")).to_be_visible()


def test_an_empty_install_reaches_its_first_signed_diversion(empty_install, visit):
    operator = visit(None)
    operator.locator("[name=login]").fill("it@example.org")
    operator.locator("[name=password]").fill(PASSWORD)
    press(operator, "Sign in")
    expect(operator.get_by_role("heading", name="Set-up checklist")).to_be_visible()
    assert_sound_at_both_widths(operator, "manage-empty")
    add_hospital_and_staff(operator)

    nurse, physician, supervisor, administrator = (
        take_up_invitation(visit, f"{name}@example.org")
        for name in ("nora", "pablo", "hana", "adaeze")
    )
    press(nurse, "I'm on shift")
    expect(nurse.get_by_text("On shift until")).to_be_visible()
    nurse.get_by_role("link", name="Internal disaster").click()
    nurse.get_by_label("Power outage").check()
    nurse.get_by_label("initials").fill("NN")
    nurse.get_by_label("initials").press("Enter")
    expect(nurse.get_by_role("heading", name="Not on diversion yet")).to_be_visible()
    for page, initials in ((physician, "PP"), (supervisor, "HH"), (administrator, "AA")):
        page.goto(nurse.url)
        page.get_by_role("textbox", name="initials").fill(initials)
        page.get_by_role("textbox", name="initials").press("Enter")
        expect(page.get_by_text(initials, exact=True)).to_be_visible()

    # The agency has no accounts here, so its approval is recorded verbally.
    assert not Grant.objects.filter(role__in=AGENCY_ROLES).exists()
    nurse.reload()
    nurse.get_by_text("Record a verbal yes").click()
    nurse.get_by_label("Their name").fill("Dev Dummy")
    nurse.get_by_label("Their title").fill("EMS Duty Officer")
    press(nurse, "Record the authorization")
    expect(nurse.get_by_role("heading", name="On diversion", exact=True)).to_be_visible()
    signatures = Diversion.objects.get(state="active").signatures
    assert {each.initials for each in signatures.filter(verbal=False)} == {"NN", "PP", "HH", "AA"}

    follow(operator, "Manage")
    expect(operator.get_by_role("link", name=HOSPITAL)).to_be_visible()
    expect(operator.get_by_role("heading", name="Not ready")).to_have_count(0)
