"""The pages that only the demo has."""

from django.core.mail import EmailMessage
from playwright.sync_api import expect

from portal.demo import mail
from tests.browser.checks import PHONE, assert_sound
from tests.browser.gestures import heading, press
from tests.workflow_pages import steps


def test_a_visitor_reads_the_mail_and_follows_its_link_as_its_reader(
    visit, server, mercy, settings, tmp_path
):
    settings.DEMO, settings.DIVERSION_HOME = True, tmp_path
    settings.EMAIL_USE_LOCALTIME = True
    link = server.url + steps.requested(mercy).get_absolute_url()
    mail.Backend().send_messages([EmailMessage("To sign", link, to=[mercy.administrator.email])])

    page = visit(None, "/demo/mail/", width=PHONE)
    assert_sound(page, "demo-mail")
    press(page, "To sign")
    assert_sound(page, "demo-letter")
    press(page, "Switch to its reader")
    assert_sound(page, "demo-start")
    press(page, "Administrator")
    press(page, link)
    expect(heading(page, "What you are signing")).to_be_visible()
