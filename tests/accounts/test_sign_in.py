from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.test import Client
from django.urls import reverse

from diversion.directory.acts.people import deactivate
from portal.accounts.models import CacheEntry
from tests.accounts.steps import browser_of, is_signed_in, logged, sign_in

TOO_MANY = "Too many wrong tries"


def test_sign_in_returns_to_the_page_that_was_asked_for(client, nurse):
    door = client.get(reverse("accounts:pin")).url
    form = {"login": nurse.email.upper(), "password": "correct horse battery"}
    assert client.post(door, form).url == reverse("accounts:pin")


def test_sign_in_never_leads_to_another_site(client, nurse):
    assert sign_in(client, nurse, query_params={"next": "https://elsewhere.example/"}).url == "/"


def test_signing_in_and_out_is_logged_for_the_hospital(mercy, nurse):
    browser_of(nurse).post(reverse("account_logout"))
    [arrival], [departure] = logged("signed_in"), logged("signed_out")
    assert (arrival.actor_id, arrival.hospital_id) == (nurse.pk, mercy.hospital.pk)
    assert (arrival.data["address"], arrival.data["methods"]) == ("127.0.0.1", ["password"])
    assert departure.summary == "Nora Nightshift signed out"


def test_a_link_cannot_sign_someone_out(nurse):
    browser = browser_of(nurse)
    browser.get(reverse("account_logout"))
    assert is_signed_in(browser)


@pytest.mark.parametrize("path", ["/accounts/signup/", "/accounts/email/", "/admin/"])
def test_there_is_no_sign_up_no_changing_ones_address_and_no_admin(nurse, path):
    assert browser_of(nurse).get(path).status_code == 404


def test_an_unknown_address_and_a_wrong_password_get_the_same_answer(client, nurse):
    wrong = sign_in(client, nurse, "not the password")
    unknown = sign_in(client, SimpleNamespace(email="nobody@nowhere.example"))
    assert wrong.context["form"].errors == unknown.context["form"].errors != {}


@pytest.mark.parametrize("email", ["", "a\0b@x.example", "x" * 5000 + "@x.example", "İ@ß.example"])
def test_a_malformed_address_is_an_error_on_the_form(client, db, email):
    assert "There is a problem" in sign_in(client, SimpleNamespace(email=email)).text


def test_a_deactivated_person_is_told_so_and_stays_out(client, mercy, nurse):
    deactivate(nurse, actor=mercy.hospital_manager)
    assert "deactivated" in sign_in(client, nurse, follow=True).text
    assert not is_signed_in(client)


def test_the_demo_sends_visitors_to_its_own_first_page(client, db, settings):
    settings.DEMO = True
    assert client.get(reverse("accounts:profile")).url.startswith(reverse("demo:start"))


def test_five_wrong_passwords_pause_that_account_for_five_minutes(client, nurse, clock):
    for _ in range(5):
        sign_in(client, nurse, "guess")
    assert TOO_MANY in sign_in(client, nurse).text
    clock.shift(timedelta(minutes=5, seconds=2))
    assert sign_in(client, nurse).status_code == 302


def test_colleagues_mistakes_do_not_lock_out_a_hospital_behind_one_address(client, nurse):
    for number in range(40):
        sign_in(client, SimpleNamespace(email=f"colleague{number}@mercy.example"))
    assert sign_in(client, nurse).status_code == 302


def test_one_address_trying_many_accounts_is_paused_for_a_minute(client, nurse, settings, clock):
    settings.ACCOUNT_RATE_LIMITS = settings.ACCOUNT_RATE_LIMITS | {"login_failed_here": "3/m/ip"}
    for number in range(4):
        sign_in(client, SimpleNamespace(email=f"colleague{number}@mercy.example"))
    assert TOO_MANY in sign_in(client, nurse).text
    assert sign_in(Client(), nurse, REMOTE_ADDR="203.0.113.9").status_code == 302
    clock.shift(timedelta(seconds=62))
    assert sign_in(client, nurse).status_code == 302


def test_a_stranger_elsewhere_does_not_lock_out_a_nurse_with_a_few_tries(client, nurse):
    for _ in range(6):
        refusal = sign_in(Client(), nurse, "guess", REMOTE_ADDR="203.0.113.9")
    assert TOO_MANY in refusal.text
    assert sign_in(client, nurse).status_code == 302


def test_guesses_from_many_addresses_add_up(client, nurse, settings):
    settings.ACCOUNT_RATE_LIMITS = settings.ACCOUNT_RATE_LIMITS | {
        "login_failed_anywhere": "3/h/key"
    }
    for number in range(3):
        sign_in(client, nurse, "guess", REMOTE_ADDR=f"203.0.113.{number}")
    assert TOO_MANY in sign_in(client, nurse).text


def test_limits_are_counted_in_the_database_that_all_processes_share(client, nurse):
    for _ in range(5):
        sign_in(client, nurse, "guess")
    CacheEntry.objects.all().delete()
    assert sign_in(client, nurse).status_code == 302


def test_a_client_cannot_choose_its_own_address(nurse):
    browser_of(nurse, headers={"X-Forwarded-For": "198.51.100.1"})
    assert logged("signed_in")[0].data["address"] == "127.0.0.1"


def test_a_failure_is_logged_without_what_was_typed(client, nurse, caplog):
    sign_in(client, nurse, "a near miss")
    assert f"person {nurse.pk} from 127.0.0.1" in caplog.text
    assert "near miss" not in caplog.text
    assert nurse.email not in caplog.text


def test_a_run_of_failures_is_one_event_for_managers_to_see(client, mercy, nurse):
    for _ in range(3):
        sign_in(client, nurse, "guess")
    assert [event.hospital_id for event in logged("sign_in_failed")] == [mercy.hospital.pk]
