"""An agency's and a provider's people on their main paths."""

import pytest
from playwright.sync_api import expect

from diversion.workflow.models import Diversion, Duty
from tests.browser.checks import WIDTHS, assert_sound
from tests.browser.gestures import heading, press
from tests.workflow_pages import steps


@pytest.mark.parametrize("width", WIDTHS)
def test_a_provider_asks_and_the_duty_officer_approves(visit, width):
    county, harbor = steps.los_angeles_and_hospital()
    steps.diverting(harbor, "ct", "scanner_down")
    officer = visit(county.duty_officer, width=width)

    provider = visit(county.provider_supervisor, width=width)
    assert_sound(provider, "provider")
    provider.get_by_label("Hospital").select_option(label=harbor.hospital.name)
    press(provider, "Continue")
    assert_sound(provider, "start")
    press(provider, "asked by a provider")
    provider.get_by_label("How many minutes").fill("35, 40 55")
    press(provider, "Send the request")
    expect(heading(provider, "Not on diversion yet")).to_be_visible()

    expect(heading(officer, "Approvals waiting")).to_be_visible()
    assert_sound(officer, "agency-approval")
    press(officer, "Review and sign")
    officer.get_by_label("Your initials").fill("DD")
    press(officer, "Approve for the agency")
    expect(heading(provider, "On diversion")).to_be_visible()


@pytest.mark.parametrize("width", WIDTHS)
def test_a_duty_officer_suspends_resumes_and_removes(visit, riverside, mercy, width):
    steps.diverting(mercy)
    page = visit(riverside.duty_officer, width=width)
    press(page, "Suspend a category")
    page.get_by_label("Stroke").check()
    page.get_by_label("Reason").fill("Earthquake")
    assert_sound(page, "suspend")
    press(page, "Suspend across")
    expect(page.locator(".tag-suspended")).to_be_visible()

    press(page, "Resume")
    assert_sound(page, "resume")
    press(page, "Resume across")
    press(page, mercy.hospital.name)
    press(page, "Remove")
    page.get_by_label("Reason").fill("The scanner is back")
    assert_sound(page, "remove")
    press(page, "Remove the diversion")
    expect(page.get_by_text("Every hospital is open")).to_be_visible()
    assert Diversion.objects.get().state == "removed"


@pytest.mark.parametrize("width", WIDTHS)
def test_a_reviewer_asks_for_a_report(visit, alameda, bayside, width):
    steps.diverting(bayside, "ct", "scanner_down")
    page = visit(alameda.reviewer, width=width)
    press(page, bayside.hospital.name)
    press(page, "Ask for: Send a summary")
    assert_sound(page, "ask")
    press(page, "Ask the hospital for it")
    expect(page.get_by_text("The policy gives no figure")).to_be_visible()
    assert_sound(page, "notice-duty")
    assert Duty.objects.open().filter(rule="mitigation_summary").exists()
