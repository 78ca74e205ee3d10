import re
from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from diversion.directory.models import Person
from diversion.workflow.models import Diversion
from portal.accounts.invitations import invitation_url
from tests.accounts.steps import NEW_PASSWORD, PIN, app_code
from tests.browser.checks import PHONE, assert_sound, assert_sound_at_both_widths
from tests.cast import PASSWORD


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name).click()


def heading(page, text):
    expect(page.get_by_role("heading", level=1)).to_have_text(text)


def sign_in(page, person, password=PASSWORD):
    page.get_by_label("Email").fill(person.email)
    page.get_by_label("Password", exact=True).fill(password)
    press(page, "Sign in")


def test_a_new_physician_sets_up_a_password_and_a_pin_on_a_phone(visit, mercy, server, settings):
    settings.BASE_URL = server.url
    Person.objects.filter(pk=mercy.ed_physician.pk).update(password="!")
    page = visit(None, invitation_url(mercy.ed_physician), width=PHONE)
    assert_sound(page, "accounts-invitation")
    page.get_by_label("Password", exact=True).fill(NEW_PASSWORD)
    page.get_by_label("Password again").fill(NEW_PASSWORD)
    press(page, "Set up my account")
    page.get_by_label("New PIN", exact=True).fill(PIN)
    page.get_by_label("New PIN again").fill(PIN)
    assert_sound(page, "accounts-pin")
    press(page, "Save PIN")
    expect(page.get_by_text("Your signing PIN is set.")).to_be_visible()
    assert_sound_at_both_widths(page, "accounts-profile")


@pytest.mark.parametrize("javascript", [True, False])
def test_a_mistyped_password_keeps_the_address(visit, mercy, javascript):
    page = visit(None, reverse("accounts:profile"), javascript=javascript)
    sign_in(page, mercy.charge_nurse, "a typo")
    expect(page.get_by_role("alert")).to_contain_text("do not match an account")
    if javascript:
        assert_sound_at_both_widths(page, "accounts-sign-in")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.keyboard.press("Enter")
    heading(page, mercy.charge_nurse.name)


def test_a_required_app_is_added_at_first_sign_in(visit, mercy):
    mercy.hospital.require_mfa = True
    mercy.hospital.save()
    page = visit(None, "/", width=PHONE)
    sign_in(page, mercy.charge_nurse)
    heading(page, "Two-step sign-in")
    assert_sound(page, "accounts-two-step")
    follow(page, "Add an app")
    assert_sound(page, "accounts-app")
    page.get_by_label("Authenticator code").fill(app_code(page.locator("#app-key").inner_text()))
    press(page, "Turn on")
    expect(page.locator(".recovery-codes li")).to_have_count(10)
    assert_sound(page, "accounts-recovery-codes")


def test_a_passkey_serves_as_the_second_step_or_as_the_whole_sign_in(visit, mercy, server):
    # WebAuthn refuses a bare IP address.
    site = server.url.replace("127.0.0.1", "localhost")
    page = visit(None, site + reverse("mfa_add_webauthn"), width=PHONE)
    devtools = page.context.new_cdp_session(page)
    devtools.send("WebAuthn.enable")
    abilities = dict.fromkeys(["hasResidentKey", "hasUserVerification", "isUserVerified"], True)
    options = {"protocol": "ctap2", "transport": "internal", **abilities}
    devtools.send("WebAuthn.addVirtualAuthenticator", {"options": options})
    sign_in(page, mercy.administrator)
    page.get_by_label("without my password").check()
    assert_sound(page, "accounts-passkey")
    press(page, "Add passkey")
    heading(page, "Your recovery codes")

    press(page, "Sign out")
    page.goto(site + reverse("accounts:profile"))
    sign_in(page, mercy.administrator)
    heading(page, "One more step")
    assert_sound(page, "accounts-second-step")
    press(page, "Use a passkey")
    heading(page, mercy.administrator.name)

    press(page, "Sign out")
    page.goto(site + reverse("mfa_index"))
    press(page, "Use a passkey")
    follow(page, "Remove Passkey 1")
    press(page, "Remove the passkey")
    expect(page.get_by_role("link", name="Remove Passkey 1")).to_have_count(0)
    heading(page, "Two-step sign-in")


def test_an_idle_session_warns_and_can_be_kept(visit, mercy):
    page = visit(None, reverse("account_login"), width=PHONE)
    page.clock.install()
    page.goto(reverse("accounts:profile"))
    sign_in(page, mercy.charge_nurse)
    heading(page, mercy.charge_nurse.name)
    session = Session.objects.get()
    store = Session.get_session_store_class()(session.pk)
    store["active_at"] -= 28.5 * 60
    store.save()
    page.wait_for_load_state()
    page.clock.fast_forward("28:30")
    expect(page.get_by_text("You will be signed out")).to_be_visible()
    assert_sound(page, "accounts-idle")
    press(page, "Stay signed in")
    expect(page.get_by_text("You will be signed out")).to_be_hidden()
    assert Session.objects.get().expire_date > timezone.now() + timedelta(minutes=29)


def test_a_request_sent_after_the_session_ended_is_not_lost(visit, mercy):
    nurse = mercy.charge_nurse
    page = visit(None, reverse("account_login"), width=PHONE)
    page.clock.install()
    page.goto(reverse("workflow:request", args=[mercy.hospital.pk, "stroke"]))
    sign_in(page, nurse)
    page.get_by_label("Equipment has failed").check()
    page.get_by_label("What is happening").fill("CT tube failed at 02:10")
    page.get_by_label("initials").fill(nurse.initials)
    page.wait_for_load_state()
    Session.objects.update(expire_date=timezone.now())
    page.clock.fast_forward("31:00")
    expect(page.get_by_text("If you were filling in a form")).to_be_visible()
    expect(page.get_by_role("link", name="Sign in")).to_have_attribute("target", "_blank")
    page.get_by_label("initials").press("Enter")

    sign_in(page, nurse)
    heading(page, "Your form has not been sent")
    expect(page.locator("main dl")).to_contain_text("Equipment has failed")
    assert_sound(page, "accounts-draft")
    assert not Diversion.objects.exists()
    press(page, "Send it now")
    expect(page).to_have_url(re.compile("/diversions/"))
    assert Diversion.objects.get().description == "CT tube failed at 02:10"
