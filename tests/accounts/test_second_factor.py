import json
from datetime import timedelta

import pytest
from allauth.mfa.models import Authenticator
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse

from diversion.directory.models import Grant, Person
from diversion.policy.vocabulary import Role
from tests.accounts.steps import (
    NEW_PASSWORD,
    add_app,
    app_code,
    browser_of,
    is_signed_in,
    link_in,
    logged,
    mail_to,
    sign_in,
    soup,
)
from tests.cast import PASSWORD


@pytest.fixture
def key(nurse, clock):
    """The key of the nurse's authenticator app, added a minute ago."""
    key = add_app(browser_of(nurse))
    clock.shift(timedelta(minutes=1))
    return key


def enters(person, code, **options):
    browser = browser_of(person, **options)
    browser.post(reverse("mfa_authenticate"), {"code": code})
    return is_signed_in(browser)


def test_with_an_app_the_password_alone_is_not_enough(nurse, key):
    assert not is_signed_in(browser_of(nurse))
    assert enters(nurse, app_code(key))
    assert logged("signed_in")[-1].data["methods"] == ["password", "totp"]


def test_a_code_seen_over_a_shoulder_does_not_work_again(nurse, key):
    code = app_code(key)
    assert [enters(nurse, code), enters(nurse, code)] == [True, False]


def test_guessing_codes_is_limited(nurse, key):
    for _ in range(5):
        assert not enters(nurse, "no code")
    assert not enters(nurse, app_code(key))
    assert "wrong code" in logged("sign_in_failed")[0].summary


def test_a_recovery_code_works_once(nurse):
    browser = browser_of(nurse)
    add_app(browser)
    code = soup(browser.get(reverse("mfa_view_recovery_codes"))).select_one("li code").text
    assert [enters(nurse, code), enters(nurse, code)] == [True, False]


def test_resetting_the_password_does_not_skip_the_second_step(client, nurse, key):
    client.post(reverse("account_reset_password"), {"email": nurse.email})
    form = client.get(link_in(mail_to(nurse)[-1])).url
    client.post(form, {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD})
    assert sign_in(client, nurse, NEW_PASSWORD).url == reverse("mfa_authenticate")
    assert not is_signed_in(client)


def test_the_apps_key_is_encrypted_and_survives_a_planned_change_of_secret(nurse, key, settings):
    assert key not in json.dumps([each.data for each in Authenticator.objects.all()])
    original, settings.SECRET_KEY = settings.SECRET_KEY, "another key"
    refusal = browser_of(nurse).post(reverse("mfa_authenticate"), {"code": app_code(key)})
    assert refusal.status_code == 403
    settings.SECRET_KEY_FALLBACKS = [original]
    assert enters(nurse, app_code(key))


def test_an_organization_can_require_it_even_of_open_sessions(mercy, valley, nurse):
    browser, other_browser = browser_of(nurse), browser_of(nurse)
    outsider = browser_of(valley.charge_nurse)
    mercy.hospital.require_mfa = True
    mercy.hospital.save()
    assert "required by Imaginary Mercy Hospital" in browser.get("/", follow=True).text
    assert "is required" not in outsider.get("/", follow=True).text
    add_app(browser)
    assert "is required" not in browser.get("/", follow=True).text
    assert not is_signed_in(other_browser)


@pytest.mark.usefixtures("mfa_required")
def test_the_operator_needs_it_once_any_organization_does():
    operator = Person.objects.create_superuser("op@portal.example", "Olu Operator", PASSWORD)
    response = browser_of(operator).get(reverse("directory:manage"), follow=True)
    assert "required by Imaginary Mercy Hospital" in response.text


@pytest.mark.usefixtures("mfa_required")
def test_a_manager_who_has_yet_to_enroll_cannot_reset_anyone(mercy, nurse, key):
    page = reverse("accounts:assist", args=[nurse.pk])
    browser_of(mercy.hospital_manager).post(page, {"reset": ""})
    assert Authenticator.objects.filter(user=nurse).exists()


@pytest.mark.parametrize("required", [True, False])
def test_the_last_factor_can_be_removed_only_where_none_is_required(mercy, nurse, required):
    mercy.hospital.require_mfa = required
    mercy.hospital.save()
    browser = browser_of(nurse)
    add_app(browser)
    browser.post(reverse("mfa_deactivate_totp"))
    assert Authenticator.objects.filter(user=nurse).exists() == required


def test_a_passer_by_cannot_add_an_app_to_an_open_session(nurse, clock):
    browser = browser_of(nurse)
    clock.shift(timedelta(minutes=6))
    assert "Confirm that it is you" in browser.get(reverse("mfa_activate_totp"), follow=True).text


def test_a_manager_resets_a_lost_phone(mercy, nurse, key):
    page = reverse("accounts:assist", args=[nurse.pk])
    browser_of(mercy.hospital_manager).post(page, {"reset": ""})
    assert is_signed_in(browser_of(nurse))
    assert logged("second_factor_reset")[0].actor_id == mercy.hospital_manager.pk
    assert any("was reset" in message.subject for message in mail_to(nurse))


def test_nobody_else_does(mercy, valley, nurse, key):
    Grant.objects.create(person=nurse, organization=valley.hospital, role=Role.VIEWER)
    for person in (mercy.ed_physician, valley.hospital_manager, mercy.hospital_manager):
        response = browser_of(person).post(
            reverse("accounts:assist", args=[nurse.pk]), {"reset": ""}
        )
        assert response.status_code == 404


def test_the_operator_can_reset_from_a_shell(nurse, key):
    call_command("reset_two_step", nurse.email.upper())
    assert is_signed_in(browser_of(nurse))
    with pytest.raises(CommandError, match="does not use two-step"):
        call_command("reset_two_step", nurse.email)


@pytest.mark.parametrize("credential", ["", "{", "[]", '{"id": 1}', '{"response": {}}'])
def test_a_malformed_passkey_signs_nobody_in(db, credential):
    browser = Client()
    response = browser.post(reverse("mfa_login_webauthn"), {"credential": credential})
    assert response.status_code < 500
    assert not is_signed_in(browser)
