from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.db import connection
from django.test import RequestFactory
from django.urls import reverse
from django.utils.module_loading import import_string

from diversion.directory.acts.people import deactivate
from diversion.policy.refusal import Refusal
from portal.accounts.models import SigningCredential
from portal.accounts.signing import set_pin
from tests.accounts.steps import PIN, browser_of, is_signed_in, logged, mail_to, sign_in
from tests.cast import PASSWORD


@pytest.fixture
def doctor(mercy):
    set_pin(PIN, actor=mercy.ed_physician)
    return mercy.ed_physician


@pytest.fixture
def attempt(mercy):
    """Try a secret on the charge nurse's screen. Gives "accepted" or the refusal's words."""

    def attempt(signer, secret, screen=mercy.charge_nurse):
        request = RequestFactory().post("/")
        request.user = screen
        verify_signer = import_string(settings.SIGNER_CHECK)
        try:
            verify_signer(signer, secret, hospital=mercy.hospital, request=request)
        except Refusal as refusal:
            return str(refusal)
        return "accepted"

    return attempt


def test_a_pin_or_a_password_proves_the_signer(attempt, doctor):
    assert attempt(doctor, PIN) == attempt(doctor, PASSWORD) == "accepted"


def test_one_persons_pin_does_not_sign_for_another(attempt, doctor, mercy):
    assert "not the password of Hana Hypothetical" in attempt(mercy.house_supervisor, PIN)


def test_a_pin_works_only_in_a_session_of_the_same_hospital(attempt, doctor, valley, riverside):
    for screen in (valley.charge_nurse, riverside.duty_officer, AnonymousUser()):
        assert "works only where" in attempt(doctor, PIN, screen)
    assert SigningCredential.objects.get(person=doctor).wrong_tries == 0


def test_outsiders_and_leavers_cannot_sign(attempt, doctor, mercy, valley):
    deactivate(doctor, actor=mercy.hospital_manager)
    assert "not on the staff" in attempt(doctor, PIN)
    assert "not on the staff" in attempt(valley.ed_physician, PASSWORD)


def test_a_pin_does_not_open_the_account(client, doctor):
    sign_in(client, doctor, PIN)
    assert not is_signed_in(client)


def test_someone_with_neither_is_told_how_to_sign(attempt, newcomer):
    assert "sign in on their own phone" in attempt(newcomer, PIN)


def test_five_wrong_tries_pause_signing_and_tell_the_owner(attempt, doctor, nurse, clock):
    answers = [attempt(doctor, "000111") for _ in range(5)]
    assert "4 tries left" in answers[0]
    assert "1 try left" in answers[3]
    assert "for 15 min" in answers[4]
    assert "too many wrong tries" in attempt(doctor, PIN)
    assert "too many wrong tries" in attempt(doctor, PASSWORD)
    assert [event.actor_id for event in logged("signing_locked")] == [nurse.pk]
    assert "locked" in mail_to(doctor)[0].subject
    clock.shift(timedelta(minutes=15))
    assert attempt(doctor, PIN) == "accepted"


def test_a_right_fifth_try_clears_the_count(attempt, doctor):
    for _ in range(4):
        attempt(doctor, "000111")
    assert attempt(doctor, PIN) == "accepted"
    assert "4 tries left" in attempt(doctor, "000111")


def test_patient_guessing_locks_it_until_the_owner_signs_in(attempt, doctor, clock):
    for _ in range(15):
        clock.shift(timedelta(hours=1))
        attempt(doctor, "000111")
    clock.shift(timedelta(days=1))
    assert "until they next sign in" in attempt(doctor, PIN)
    browser_of(doctor)
    assert attempt(doctor, PIN) == "accepted"


@pytest.mark.django_db(transaction=True)
def test_simultaneous_guesses_get_no_more_than_five_tries(attempt, doctor):
    def guess(number):
        try:
            return attempt(doctor, f"00011{number}")
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(guess, range(10)))
    assert sum("left" in answer for answer in answers) == 4
    assert SigningCredential.objects.get(person=doctor).wrong_tries == 5


@pytest.mark.parametrize(
    "pin", ["4802", "48026a", "٤٨٠٢٦١", "111111", "123456", "987654", "121212"]
)
def test_a_short_or_obvious_pin_is_refused(nurse, pin):
    response = browser_of(nurse).post(reverse("accounts:pin"), {"pin": pin, "pin_again": pin})
    assert list(response.context["form"].errors) == ["pin"]


def test_a_stored_pin_is_useless_without_the_secret_key(attempt, doctor, settings):
    original, settings.SECRET_KEY = settings.SECRET_KEY, "another key"
    assert attempt(doctor, PIN) != "accepted"
    settings.SECRET_KEY_FALLBACKS = [original]
    assert attempt(doctor, PIN) == "accepted"


def test_a_passer_by_cannot_set_the_pin_of_an_open_session(attempt, mercy, clock):
    supervisor, form = mercy.house_supervisor, {"pin": PIN, "pin_again": PIN}
    browser = browser_of(supervisor)
    clock.shift(timedelta(minutes=6))
    check = browser.post(reverse("accounts:pin"), form).url
    assert attempt(supervisor, PIN) != "accepted"
    assert browser.post(check, {"password": PASSWORD}).url == reverse("accounts:pin")
    browser.post(reverse("accounts:pin"), form)
    assert attempt(supervisor, PIN) == "accepted"
    assert "PIN was changed" in mail_to(supervisor)[0].subject
