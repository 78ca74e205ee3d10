import random
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from diversion.workflow import acts
from tests.browser.checks import assert_sound_at_both_widths
from tests.review.past import PACIFIC, diverted, signed_diversion


@pytest.fixture
def season(transactional_db, mercy, valley):
    rng, now = random.Random(1), timezone.now()
    for _ in range(40):
        start = now - timedelta(hours=rng.uniform(8, 24 * 20))
        end = start + timedelta(hours=rng.uniform(0.2, 6))
        hospital = rng.choice([mercy, mercy, valley]).hospital
        pauses = [(start + (end - start) / 2, end)] if rng.random() < 0.1 else []
        diverted(hospital, start, end, rng.choice(["ed_saturation", "stroke"]), pauses)


def test_a_reviewer_follows_a_diversion_corrects_it_and_exports(visit, season, mercy, riverside):
    acts.end(signed_diversion(mercy), actor=mercy.charge_nurse)
    page = visit(riverside.reviewer, reverse("review:history"))
    assert_sound_at_both_widths(page, "history")
    with page.expect_download() as download:
        page.get_by_role("button", name="Export Excel").click()
    assert download.value.suggested_filename == "riverside-diversion-history.xlsx"

    page.get_by_role("link", name=mercy.hospital.name).first.click()
    page.get_by_role("link", name="Add a correction").first.click()
    page.get_by_label("What is correct?").fill("The scanner failed at 01:40.")
    page.get_by_label("Reason for the correction").fill("Radiology's log")
    page.get_by_role("button", name="Add the correction").click()
    expect(page.locator(".correction")).to_contain_text("The scanner failed at 01:40.")
    assert_sound_at_both_widths(page, "episode")


def test_every_report_is_sound(visit, season, mercy, riverside):
    signed_diversion(mercy)
    page = visit(riverside.reviewer, reverse("review:reports"))
    tabs = page.get_by_role("navigation", name="Reports")
    for name in ("Hours", "By month", "Patterns", "Timeline", "Early warning", "State report"):
        tabs.get_by_role("link", name=name).click()
        expect(tabs.locator("[aria-current]")).to_have_text(name)
        assert_sound_at_both_widths(page, name.lower().replace(" ", "-"))

    now = timezone.now().astimezone(PACIFIC)
    tabs.get_by_role("link", name="Past board").click()
    page.get_by_label("Day").fill(f"{now:%Y-%m-%d}")
    page.get_by_label("Time", exact=True).fill(f"{now:%H:%M:%S %Z}")
    page.get_by_role("button", name="Show the board").click()
    expect(page.get_by_role("article")).to_contain_text("Pablo Placeholder")
    assert_sound_at_both_widths(page, "past-board")


def test_a_manager_imports_a_file_and_finds_it_in_the_activity(visit, mercy, riverside):
    page = visit(riverside.agency_manager, reverse("review:history"))
    page.get_by_role("link", name="Import").click()
    content = b"Facility,Type,Start,End\nMercy Main,CVA,1/5/24 10:00,1/5/24 11:30\n"
    file = {"name": "old-board.csv", "mimeType": "text/csv", "buffer": content}
    page.get_by_label("File").set_input_files(file)
    page.get_by_role("button", name="Preview the file").click()
    page.get_by_label("CVA").select_option("stroke")
    page.get_by_label("Mercy Main").select_option(label=mercy.hospital.name)
    page.get_by_role("button", name="Check the file again").click()
    expect(page.get_by_role("button", name="Import 1 row")).to_be_visible()
    assert_sound_at_both_widths(page, "import-preview")
    page.get_by_role("button", name="Import 1 row").click()
    expect(page.get_by_text("Added 1 diversion")).to_be_visible()

    page.goto(reverse("review:activity", args=[riverside.agency.pk]))
    expect(page.get_by_role("table")).to_contain_text("old-board.csv")
    assert_sound_at_both_widths(page, "activity")
