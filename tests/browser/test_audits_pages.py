from datetime import timedelta

from django.utils import timezone

from diversion.workflow import acts
from diversion.workflow.models import Duty
from tests.browser.checks import assert_sound_at_both_widths
from tests.review.past import signed_diversion
from tests.workflow.steps import divert


def test_a_reviewer_goes_from_a_figure_to_an_audit_and_its_packet(visit, riverside, mercy, valley):
    acts.remove(signed_diversion(valley), actor=riverside.duty_officer, reason="Scanner is back")
    divert(mercy, "internal_disaster")
    Duty.objects.filter(urgent=True).update(due_at=timezone.now())
    entry = Duty.objects.get(hospital=mercy.hospital, rule="post_status")
    acts.complete(entry, actor=mercy.charge_nurse, at=entry.opened_at)

    page = visit(riverside.reviewer, "/reports/committees/")
    assert_sound_at_both_widths(page, "committees")
    page.get_by_role("link", name="Compliance").click()
    assert_sound_at_both_widths(page, "scorecard")
    page.get_by_role("link", name="Status entries on time").click()
    assert_sound_at_both_widths(page, "scorecard-records")

    page.get_by_role("link", name=f"Diversion {entry.diversion_id}").click()
    page.get_by_role("link", name="Record an audit").click()
    page.get_by_label("What was reviewed").fill("The night's calls, with the charge nurse.")
    assert_sound_at_both_widths(page, "visit-form")
    page.get_by_role("button", name="Record it").click()
    page.get_by_label("Deficiency").check()
    page.get_by_label("What was found").fill("Nobody called the duty officer.")
    page.get_by_label("Follow-up that the hospital owes").fill("Retrain the night shift")
    page.get_by_label("Follow-up due").fill(str(timezone.localdate() + timedelta(days=14)))
    page.get_by_role("button", name="Add the finding").click()
    page.get_by_role("link", name="Retrain the night shift").wait_for()
    assert_sound_at_both_widths(page, "visit")

    with page.expect_download() as download:
        page.get_by_role("button", name="Audit packet (PDF)").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
    page.get_by_role("link", name="Site visits and audits").click()
    assert_sound_at_both_widths(page, "visits")
