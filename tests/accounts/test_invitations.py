from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse

from diversion.directory.acts.people import deactivate, update_person
from diversion.directory.models import Person
from notifications.models import Post
from notifications.sweep import sweep
from tests.accounts.steps import (
    NEW_PASSWORD,
    browser_of,
    is_signed_in,
    link_in,
    logged,
    mail_to,
    soup,
)

CHOSEN = {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD}


@pytest.fixture
def link(newcomer):
    return link_in(mail_to(newcomer)[0])


def test_an_invitation_leads_from_the_mail_to_a_password_and_on_to_a_pin(client, newcomer, link):
    assert "Hello Nia O'Newcomer" in mail_to(newcomer)[0].body
    assert "Imaginary Mercy Hospital" in client.get(link).text
    assert "Choose your signing PIN" in client.post(link, CHOSEN, follow=True).text
    assert is_signed_in(browser_of(newcomer, password=NEW_PASSWORD))
    assert len(logged("invited")) == len(logged("set_up")) == 1


def test_a_mail_scanner_opening_the_link_does_not_use_it_up(client, link):
    Client().get(link)
    assert client.post(link, CHOSEN).status_code == 302


def test_the_link_is_erased_from_the_outbox_once_it_is_sent(link):
    sweep()
    assert Post.objects.get().body == ""


def test_a_link_works_once(client, link):
    Client().post(link, CHOSEN)
    assert client.post(link, CHOSEN).status_code == 404


def test_a_link_works_for_a_week(client, link, clock):
    clock.shift(timedelta(days=6))
    assert client.get(link).status_code == 200
    clock.shift(timedelta(days=1, minutes=1))
    assert client.get(link).status_code == 404


def test_correcting_the_address_voids_the_first_link(client, mercy, newcomer, link):
    details = {"name": newcomer.name, "initials": "NO", "phone": "", "email": "no@mercy.example"}
    update_person(newcomer, actor=mercy.hospital_manager, **details)
    assert client.get(link).status_code == 404
    assert client.get(link_in(mail_to(newcomer)[0])).status_code == 200


def test_deactivation_voids_the_link(client, mercy, newcomer, link):
    deactivate(newcomer, actor=mercy.hospital_manager)
    assert client.post(link, CHOSEN).status_code == 404


@pytest.mark.parametrize("token", ["x", "a:b:c", "%00:%00:%00", "é:é:é"])
def test_a_mangled_link_is_not_found(client, db, token):
    assert client.get(f"/accounts/invitation/{token}/").status_code == 404


@pytest.mark.parametrize("weak", ["short one", "480261480262", "password1234", "nia@mercy.example"])
def test_a_weak_password_is_refused(client, link, weak):
    response = client.post(link, {"password1": weak, "password2": weak})
    assert "password1" in response.context["form"].errors


def test_accepting_at_a_colleagues_screen_replaces_their_session(nurse, newcomer, link):
    browser = browser_of(nurse, own_device=True)
    browser.post(link, CHOSEN)
    assert browser.get(reverse("accounts:profile")).context["user"] == newcomer
    assert browser.session.get_expire_at_browser_close()


def test_only_an_operator_can_copy_the_link(client, mercy, newcomer):
    page = reverse("accounts:assist", args=[newcomer.pk])
    client.force_login(mercy.hospital_manager)
    assert soup(client.post(page, {"link": ""})).find(id="invitation-link") is None
    client.force_login(Person.objects.create_superuser("op@portal.example", "Olu Operator"))
    copied = soup(client.post(page, {"link": ""})).find(id="invitation-link").text
    assert Client().get(copied).status_code == 200
    assert logged("invited")[-1].actor_name == "Olu Operator"
