from playwright.sync_api import expect

from diversion.notices.models import Notice
from diversion.workflow import acts
from diversion.workflow.models import Duty
from notifications.sweep import sweep
from tests.browser.checks import assert_sound_at_both_widths
from tests.notices.steps import FAX, ICEMA, internal_disaster, list_addresses, url, write


def test_a_notice_is_written_signed_sent_and_returned(visit, settings):
    settings.NOTIFICATIONS_INLINE = True
    desert = internal_disaster()
    call = Duty.objects.filter(kind="call", owed_by="hospital").first()
    acts.log_call(call, actor=desert.charge_nurse, reached="Nguyễn Đặng", agreed="Call at noon")
    acts.end(desert.diversion, actor=desert.charge_nurse)

    page = visit(desert.administrator, desert.duty.get_absolute_url())
    page.get_by_role("link", name="Write the notice").click()
    page.get_by_label("Reasons for the internal disaster").fill("A dryer burned.\nSmoke spread.")
    page.get_by_label("How the problem was corrected").fill("It was put out, and the air tested.")
    assert_sound_at_both_widths(page, "notice-draft")
    page.get_by_role("button", name="Check and sign").click()
    page.get_by_label("Your initials").fill("AA")
    assert_sound_at_both_widths(page, "notice-sign")
    page.get_by_role("button", name="Sign and send").click()
    expect(page.get_by_text("Being emailed")).to_be_visible()
    sweep()
    expect(page.get_by_text(f"Emailed to {ICEMA}")).to_be_visible()

    agency = visit(desert.county.reviewer, url("index"))
    assert_sound_at_both_widths(agency, "notices-to-review")
    agency.get_by_role("link", name="Written notice").click()
    agency.get_by_label("Comment").fill("Say which floor.")
    assert_sound_at_both_widths(agency, "notice-review")
    agency.get_by_role("button", name="Return for changes").click()
    expect(page.get_by_text("Say which floor.")).to_be_visible()


def test_a_notice_that_can_not_be_emailed_is_sent_another_way_without_javascript(visit):
    desert = internal_disaster()
    list_addresses(desert.county.agency, agency=[ICEMA])
    write(desert.duty, desert.administrator)
    page = visit(desert.administrator, url("write", desert.duty), javascript=False)
    page.get_by_role("link", name="It was sent another way").click()
    page.get_by_label("How it was sent").fill("By fax, to both")
    file = {"name": FAX.name, "mimeType": FAX.content_type, "buffer": FAX.content}
    page.get_by_label("A copy of what was sent").set_input_files(file)
    page.get_by_label("Your initials").fill("AA")
    page.get_by_role("button", name="Record as sent").click()
    expect(page.get_by_text("Recorded as sent")).to_be_visible()
    assert Notice.objects.last().as_attachment() == FAX


def test_the_remaining_pages_are_sound(visit):
    desert = internal_disaster()
    list_addresses(desert.county.agency, agency=[ICEMA])
    write(desert.duty, desert.administrator)
    write(desert.duty, desert.administrator, change="Names the floor")
    page = visit(desert.administrator, url("write", desert.duty))
    assert_sound_at_both_widths(page, "notice-failed")
    page.get_by_role("link", name="It was sent another way").click()
    assert_sound_at_both_widths(page, "notice-another-way")
    page = visit(desert.administrator, url("calendar"))
    page.get_by_role("button", name="Make my link").click()
    assert_sound_at_both_widths(page, "calendar")
