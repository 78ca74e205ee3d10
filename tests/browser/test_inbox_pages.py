from datetime import timedelta

from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from diversion.directory.models import Grant
from notifications.models import Pulse
from notifications.sweep import sweep
from tests.browser.checks import PHONE, assert_sound_at_both_widths
from tests.notifications.fixtures import inline, receiver, remind  # noqa: F401


def test_a_nurse_reads_the_inbox_and_sees_what_is_wrong(visit, mercy):
    subject = "Now: Call the duty officer, 951-555-0100 (Imaginary Mercy Hospital)"
    remind(mercy.charge_nurse, "duty:1", "To do: Send the written notice", "Due Friday.")
    remind(mercy.charge_nurse, "duty:2", subject, "Internal disaster\nDue in 5 min.", urgent=True)
    Grant.objects.filter(person=mercy.ed_physician).delete()
    remind(mercy.ed_physician, "sign:1", "Please sign: CT", concerns=[mercy.hospital.pk])
    sweep()
    page = visit(mercy.charge_nurse, reverse("notifications:inbox"), width=PHONE)
    Pulse.objects.update(swept_at=timezone.now() - timedelta(minutes=5))
    page.reload()
    expect(page.locator("#reminder-health")).to_contain_text("not going out")
    assert_sound_at_both_widths(page, "inbox")
    expect(page.get_by_role("link", name="Inbox 2 unread")).to_be_visible()
    page.get_by_role("button", name="Mark all as read").click()
    expect(page.locator("#unread")).to_have_text("Inbox")


def test_a_test_messages_outcome_appears_by_itself(visit, mercy, receiver, settings):  # noqa: F811
    settings.APPRISE_URLS = {"sms": f"json://127.0.0.1:{receiver.server_port}/{{address}}"}
    receiver.status = 500
    page = visit(mercy.charge_nurse, reverse("notifications:channels"))
    page.get_by_label("Mobile number").fill("951-555-0142")
    page.get_by_role("button", name="Save and send me a test").click()
    expect(page.locator("#outcomes")).to_contain_text("waiting to go out")
    sweep()
    expect(page.locator("#outcomes")).to_contain_text("not delivered")
    assert_sound_at_both_widths(page, "channels")


def test_a_provider_follows_a_hospital_and_adds_a_webhook(
    visit,
    riverside,
    mercy,
    valley,
    receiver,  # noqa: F811
):
    page = visit(riverside.provider_supervisor, reverse("subscriptions:index"))
    page.get_by_role("link", name="Choose").first.click()
    page.get_by_label("Imaginary Mercy Hospital").check()
    assert_sound_at_both_widths(page, "topics")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("listitem").first).to_have_text("Imaginary Mercy Hospital")
    assert_sound_at_both_widths(page, "subscriptions")
    page.get_by_role("link", name="Webhooks of").click()
    page.get_by_label("Address").fill(f"{receiver.url}/diversions")
    page.get_by_role("button", name="Add the webhook").click()
    page.get_by_role("button", name="Send a test").click()
    expect(page.locator("#outcomes")).to_contain_text("waiting to go out")
    sweep()
    expect(page.locator("#outcomes .text-good")).to_contain_text("sent")
    assert_sound_at_both_widths(page, "webhooks")
