"""The board's pages at the size of Los Angeles, on a phone and on a desk."""

from itertools import cycle

import pytest
from playwright.sync_api import expect

from diversion.directory.models import Hospital
from diversion.policy.criteria import Details
from diversion.workflow import acts
from tests import cast
from tests.board.scenes import SATURATED
from tests.browser.checks import PHONE, assert_sound_at_both_widths

NAMES = [
    "Imaginary Foundation Hospital - West Nowhere Medical Center Campus",
    "Pretend Community Hospital",
    "Providence of the Little Company of Make-Believe Medical Center",
    "Fictional Memorial",
]
DESIGNATIONS = [["stemi", "stroke_primary"], [], ["trauma", "pmc", "stemi", "stroke_comprehensive"]]
DIVERSIONS = [
    ("ed_als", Details(reason="saturation", answers=SATURATED)),
    ("ct", Details(reason="scanner_down")),
    ("ed_als", Details(reason="saturation", answers=SATURATED)),
    ("stemi", Details(reason="cath_lab_busy")),
    ("internal_disaster", Details(reason="flood")),
]


@pytest.fixture
def county(transactional_db):
    county = cast.staffed_agency("los-angeles")
    cast.staffed_agency("icema")
    hospitals = [
        Hospital.objects.create(
            agency=county.agency,
            name=f"{name} {number}",
            city="Sampleton",
            designations=designations,
            latitude=34 + number / 200,
            longitude=-118.2,
        )
        for number, name, designations in zip(range(70), cycle(NAMES), cycle(DESIGNATIONS))
    ]
    officer = county.duty_officer
    for hospital, (category, details) in zip(hospitals[:45:3], cycle(DIVERSIONS)):
        acts.request(hospital, category, details, actor=officer, initials=officer.initials)
    acts.suspend(county.agency, "ct", actor=officer, reason="Surge")
    return county


def test_the_board_and_advice_are_readable_with_70_hospitals(visit, county):
    page = visit(county.viewer, "/board/")
    expect(page.locator(".matrix tbody tr")).to_have_count(70)
    assert_sound_at_both_widths(page, "board")

    page.get_by_role("link", name="Destinations").click()
    assert_sound_at_both_widths(page, "advice-question")
    page.get_by_label("Need").select_option("stemi")
    page.get_by_label("coordinates").fill("34.03, -118.25")
    page.get_by_role("button", name="Show hospitals").click()
    expect(page.get_by_role("heading", name="Nearest suitable and open")).to_be_visible()
    assert_sound_at_both_widths(page, "advice")


def test_a_manager_puts_every_diversion_on_the_wall_without_scrolling(visit, county):
    page = visit(county.agency_manager, f"/organizations/{county.agency.pk}/displays/")
    page.get_by_label("Where it will hang").fill("Operations room")
    page.get_by_role("button", name="Make the link").click()
    assert_sound_at_both_widths(page, "displays")

    wall = visit(None, page.locator("#secret").inner_text())
    expect(wall.locator(".wall-hospitals > li")).to_have_count(15)
    assert wall.evaluate("document.documentElement.scrollHeight <= innerHeight")
    assert_sound_at_both_widths(wall, "wall")


def test_tokens_lead_to_the_api_reference(visit, mercy):
    page = visit(mercy.hospital_manager, f"/organizations/{mercy.hospital.pk}/tokens/")
    assert_sound_at_both_widths(page, "tokens")
    page.get_by_role("link", name="API reference").click()
    expect(page.get_by_role("heading", name="GET /api/v1/status")).to_be_visible()
    assert_sound_at_both_widths(page, "api-reference")


def test_the_board_filters_without_javascript(visit, mercy, valley):
    page = visit(mercy.viewer, "/board/", width=PHONE, javascript=False)
    page.get_by_label("Hospital or city").fill("valley")
    page.get_by_role("button", name="Filter").click()
    expect(page.locator(".matrix tbody th")).to_have_text(["Fictional Valley Hospital"])
