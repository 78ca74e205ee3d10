"""A hospital's people on their main paths."""

import re
from datetime import timedelta

import pytest
from django.utils import timezone
from django.utils.text import slugify
from playwright.sync_api import expect

from diversion.directory.models import Grant
from diversion.policy.vocabulary import Slot
from diversion.workflow import acts
from diversion.workflow.models import Call, Diversion
from tests.browser.checks import (
    PHONE,
    WIDTHS,
    assert_sound,
    assert_sound_at_both_widths,
    count_clicks,
    tab_to,
)
from tests.browser.gestures import heading, press, write
from tests.cast import PASSWORD
from tests.workflow_pages import steps


def sign_on_this_screen(page, slot, person):
    line = page.locator(f"#colleague-{slot}")
    line.locator("summary").click()
    line.get_by_label("Your PIN or password").fill(PASSWORD)
    line.get_by_label("Your initials").fill(person.initials)
    return line.get_by_role("button", name="Sign as")


@pytest.mark.parametrize("width", WIDTHS)
def test_a_nurse_takes_a_request_through_its_signatures_and_reopens(visit, mercy, valley, width):
    steps.diverting(valley)
    page = visit(mercy.charge_nurse, width=width)
    assert_sound(page, "hospital-quiet")

    clicks = count_clicks(page)
    press(page, "Request diversion : Stroke")
    expect(page.locator("#nearby")).to_contain_text(valley.hospital.name)
    page.locator("[value=equipment_failure]").click()
    write(page.get_by_label("Your initials"), "nn")
    assert_sound(page, "request")
    press(page, "Send the request")
    expect(heading(page, "Not on diversion yet")).to_be_visible()
    assert len(clicks) == 4

    sign_on_this_screen(page, "ed_physician", mercy.ed_physician).click()
    expect(page.get_by_text("Nora Nightshift is still signed in")).to_be_visible()
    button = sign_on_this_screen(page, "house_supervisor", mercy.house_supervisor)
    assert_sound(page, "colleague-signing")
    button.click()
    expect(page.get_by_text("Hana Hypothetical signed")).to_be_visible()
    page.get_by_text("Record a verbal yes").click()
    page.get_by_label("Their name").fill("Adaeze Anybody")
    page.get_by_label("Their title").fill("Administrator on Duty")
    press(page, "Record the authorization")
    expect(heading(page, "On diversion")).to_be_visible()

    press(page, "Enter the diversion in ReddiNet")
    expect(page.locator(".entry")).to_contain_text("Adaeze Anybody, Administrator on Duty")
    assert_sound(page, "status-entry")
    press(page, "Done in ReddiNet")

    clicks.clear()
    press(page, "Re-open Stroke")
    assert_sound(page, "re-open")
    press(page, "Re-open now")
    expect(page.get_by_text("Re-opened: Stroke")).to_be_visible()
    assert len(clicks) == 2
    assert not Diversion.objects.live().filter(hospital=mercy.hospital).exists()


def test_a_nurse_declares_an_internal_disaster_and_logs_the_call(visit, mercy):
    page = visit(mercy.charge_nurse, width=PHONE)
    clicks = count_clicks(page)
    press(page, "Declare")
    write(page.get_by_label("What is happening"), "Burst main")
    write(page.get_by_label("Your initials"), "NN")
    press(page, "Declare it now")
    expect(heading(page, "On diversion")).to_be_visible()
    assert len(clicks) == 4
    assert_sound_at_both_widths(page, "disaster")

    press(page, "Call the duty officer")
    expect(page.get_by_role("link", name="712-3342")).to_have_attribute(
        "href", "tel:+1-951-712-3342"
    )
    press(page, "No answer")
    expect(heading(page, "Calls so far")).to_be_visible()
    assert_sound_at_both_widths(page, "call")
    page.get_by_label("Whom you reached").fill("Dev Dummy")
    press(page, "Log the call")
    expect(page.get_by_text("Call logged")).to_be_visible()
    assert list(Call.objects.values_list("answered", flat=True)) == [False, True]


@pytest.mark.parametrize("width", WIDTHS)
def test_an_administrator_approves_from_a_link_in_two_taps(visit, mercy, width):
    waiting = steps.signed(mercy, steps.requested(mercy), but=[Slot.ADMINISTRATOR])
    page = visit(mercy.administrator, waiting.get_absolute_url(), width=width)
    assert_sound(page, "approve")
    assert not Diversion.objects.running().exists()
    approve = page.get_by_role("button", name="Approve as Administrator")
    expect(approve).to_be_in_viewport()

    taps = count_clicks(page)
    write(page.get_by_label("Your initials"), "AA")
    approve.click()
    expect(heading(page, "On diversion")).to_be_visible()
    assert len(taps) == 2


@pytest.mark.parametrize("width", WIDTHS)
def test_a_physician_signs_from_the_to_do_page_and_the_nurse_sees_it(visit, mercy, width):
    waiting = steps.requested(mercy)
    nurse = visit(mercy.charge_nurse, waiting.get_absolute_url())
    half_typed = nurse.locator("#verbal-administrator")
    half_typed.locator("summary").click()
    half_typed.get_by_label("Their name").fill("Adae")

    physician = visit(mercy.ed_physician, "/to-do/", width=width)
    assert_sound(physician, "to-do")
    press(physician, "Review and sign")
    physician.get_by_label("Your initials").first.fill("PP")
    press(physician, "Sign as ED physician")

    expect(nurse.locator(".initials", has_text="PP")).to_be_visible()
    expect(half_typed.get_by_label("Their name")).to_have_value("Adae")


def test_a_refused_request_by_keyboard_alone(visit):
    _, harbor = steps.los_angeles_and_hospital()
    page = visit(harbor.charge_nurse)
    keys = page.keyboard
    tab_to(page, page.get_by_role("link", name="ED saturation, ALS"))
    keys.press("Enter")
    tab_to(page, page.locator("[value=saturation]"))
    for key in ("Space", "Tab", "Space", "Tab", "5"):
        keys.press(key)
    tab_to(page, page.get_by_label("Your initials"))
    keys.type("NN\n")

    expect(page.locator(".error-summary")).to_be_focused()
    expect(page.locator(".error-summary")).to_contain_text("Ref. 503.1")
    assert_sound_at_both_widths(page, "refused")
    keys.press("Tab")
    keys.press("Enter")
    expect(page.get_by_label("What percent")).to_be_focused()
    keys.press("Control+A")
    keys.type("45\n")
    expect(heading(page, "Not on diversion yet")).to_be_visible()
    assert Diversion.objects.live().get().answers == steps.SATURATED


def test_the_whole_path_works_without_javascript(visit, mercy):
    page = visit(mercy.charge_nurse, javascript=False)
    press(page, "Request diversion : Stroke")
    page.locator("[value=equipment_failure]").check()
    page.get_by_label("Your initials").fill("NN")
    press(page, "Send the request")
    for slot in ("ed_physician", "house_supervisor", "administrator"):
        sign_on_this_screen(page, slot, getattr(mercy, slot)).click()
        expect(page.get_by_text(f"{getattr(mercy, slot).name} signed")).to_be_visible()
    expect(heading(page, "On diversion")).to_be_visible()
    page.get_by_role("link", name="Re-open", exact=True).click()
    press(page, "Re-open now")
    expect(page.get_by_text("Re-opened: Stroke")).to_be_visible()


def test_a_busy_hospital_and_its_downtime_sheet(visit):
    _, harbor = steps.los_angeles_and_hospital()
    steps.diverting(harbor, "ed_als", "saturation", answers=steps.SATURATED)
    trauma = steps.requested(harbor, "trauma", "teams_engaged")
    acts.record_verbal(
        trauma, Slot.ADMINISTRATOR, actor=harbor.charge_nurse, name="Al Alias", title="COO"
    )
    page = visit(harbor.house_supervisor)
    assert_sound_at_both_widths(page, "hospital-busy")

    press(page, "Downtime sheet")
    assert_sound_at_both_widths(page, "downtime")
    printed_pages = re.findall(rb"/Type /Page\b", page.pdf())
    assert len(printed_pages) == 1 + page.locator(".leaf").count()
    press(page, "Internal disaster")
    assert_sound_at_both_widths(page, "paper")


def test_the_less_traveled_pages_are_sound_on_a_phone(visit):
    county, harbor = steps.los_angeles_and_hospital()
    running = steps.diverting(harbor, "ed_als", "saturation", answers=steps.SATURATED)
    Diversion.objects.update(expires_at=timezone.now() + timedelta(minutes=5))
    waiting = steps.requested(harbor, "trauma", "teams_engaged")
    acts.record_verbal(
        waiting, Slot.ADMINISTRATOR, actor=harbor.charge_nurse, name="Al Alias", title="COO"
    )
    task = acts.assign(
        harbor.hospital,
        actor=county.reviewer,
        title="Review the surge plan",
        instructions="",
        due_at=timezone.now() + timedelta(days=7),
    )
    page = visit(harbor.administrator, width=PHONE)
    for name, about, button in [
        ("amend", waiting, "Send the changed request"),
        ("renew", running, "Request the renewal"),
        ("withdraw", waiting, "Withdraw the request"),
        ("duty", steps.owed("countersign"), "Countersign"),
        ("duty", task, "Mark as done"),
        ("decline_here", waiting, "Decline the request"),
    ]:
        page.goto(steps.url(name, about))
        expect(page.get_by_role("button", name=button)).to_be_visible()
        assert_sound(page, slugify(button))


def test_someone_at_two_hospitals_picks_one(visit, mercy, valley):
    physician = mercy.ed_physician
    Grant.objects.create(person=physician, organization=valley.hospital, role="ed_physician")
    steps.disaster(valley)
    page = visit(physician)
    assert_sound_at_both_widths(page, "two-places")
    page.get_by_role("link", name=valley.hospital.name, exact=True).click()
    expect(page.locator(".service-diverting")).to_contain_text("Internal disaster")
    assert_sound_at_both_widths(page, "hospital-disaster")
