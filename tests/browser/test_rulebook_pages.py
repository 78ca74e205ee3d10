from diversion.policy.loader import shipped_sources
from tests import cast
from tests.browser.checks import assert_sound_at_both_widths


def choose(page, source):
    file = {"name": "policy.toml", "mimeType": "text/plain", "buffer": source.encode()}
    page.get_by_label("Policy file").set_input_files(file)
    page.get_by_role("button", name="Show what would change").click()


def test_a_manager_reads_revises_and_configures_the_policy(visit):
    staff = cast.staffed_agency("los-angeles")
    source = shipped_sources()["los-angeles"].replace("Revised July 1, 2025", "Second edition")
    page = visit(staff.agency_manager, "/policies/los-angeles/")
    assert_sound_at_both_widths(page, "policy")

    page.get_by_role("link", name="Upload").click()
    choose(page, source.replace('lasts = "3h"', 'last = "4h"'))
    page.get_by_text('Did you mean "lasts"?').wait_for()
    assert_sound_at_both_widths(page, "policy-mistakes")

    choose(page, source.replace('lasts = "3h"', 'lasts = "4h"'))
    page.get_by_role("button", name="Load this version").wait_for()
    assert_sound_at_both_widths(page, "policy-preview")
    page.get_by_role("button", name="Load this version").click()
    assert "Second edition" in page.get_by_role("row").filter(has_text="In force").inner_text()
    assert_sound_at_both_widths(page, "policy-versions")

    page.get_by_role("link", name="Settings").click()
    assert_sound_at_both_widths(page, "policy-settings")
