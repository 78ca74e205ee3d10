from datetime import timedelta

from django.test import Client
from django.urls import reverse

from diversion.directory.acts.people import deactivate, update_person
from diversion.directory.models import Person
from tests.accounts.steps import (
    NEW_PASSWORD,
    browser_of,
    is_signed_in,
    link_in,
    logged,
    mail_to,
    sign_in,
)
from tests.cast import PASSWORD

CHOSEN = {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD}


def ask_for_reset(person, **request):
    return Client().post(reverse("account_reset_password"), {"email": person.email}, **request)


def test_a_reset_signs_out_every_browser_and_lifts_the_pause(client, nurse):
    desk = browser_of(nurse)
    for _ in range(5):
        sign_in(client, nurse, "guess")
    ask_for_reset(nurse)
    link = link_in(mail_to(nurse)[0])
    assert "is saved" in client.post(client.get(link).url, CHOSEN, follow=True).text
    assert not is_signed_in(desk)
    assert "no longer works" in Client().get(link).text
    assert sign_in(client, nurse, NEW_PASSWORD).status_code == 302
    assert len(logged("password_set")) == 1


def test_a_reset_link_lasts_an_hour(client, nurse, clock):
    ask_for_reset(nurse)
    link = link_in(mail_to(nurse)[0])
    clock.shift(timedelta(minutes=61))
    assert "no longer works" in client.get(link).text


def test_the_link_names_the_configured_site_whatever_host_was_asked(nurse, settings):
    settings.BASE_URL = "https://portal.example"
    ask_for_reset(nurse, headers={"Host": "testserver:8443"})
    assert "https://portal.example/accounts/password/" in mail_to(nurse)[0].body


def test_strangers_and_leavers_get_the_same_page_and_no_mail(mercy, nurse):
    deactivate(nurse, actor=mercy.hospital_manager)
    for person in (nurse, Person(email="nobody@nowhere.example")):
        assert "Check your email" in ask_for_reset(person, follow=True).text
        assert mail_to(person) == []


def test_a_former_address_no_longer_opens_or_resets_the_account(client, nurse):
    desk, former = browser_of(nurse), Person(email=nurse.email)
    details = {"name": nurse.name, "initials": "NN", "phone": "", "email": "nora@new.example"}
    update_person(nurse, actor=None, **details)
    ask_for_reset(former)
    assert mail_to(former) == []
    assert sign_in(client, former).status_code == 200
    assert not is_signed_in(desk)


def test_changing_a_password_needs_the_old_one_and_signs_out_other_browsers(nurse):
    desk, phone, page = browser_of(nurse), browser_of(nurse), reverse("account_change_password")
    assert phone.post(page, {"oldpassword": "guess", **CHOSEN}).status_code == 200
    assert phone.post(page, {"oldpassword": PASSWORD, **CHOSEN}).url == reverse("accounts:profile")
    assert (is_signed_in(desk), is_signed_in(phone)) == (False, True)
    assert "If it was not you" in mail_to(nurse)[0].body
