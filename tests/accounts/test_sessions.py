from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from diversion.directory.acts.people import deactivate, reactivate
from portal.accounts.models import CacheEntry
from portal.accounts.tasks import tidy
from tests.accounts.steps import browser_of, is_signed_in, sign_in

pytestmark = pytest.mark.usefixtures("clock")


def test_a_shared_workstation_signs_out_after_half_an_hour_unused(nurse, clock):
    browser = browser_of(nurse)
    clock.shift(timedelta(minutes=29))
    assert is_signed_in(browser)
    clock.shift(timedelta(minutes=2))
    # The live stream reads this column and nothing else.
    assert Session.objects.get().expire_date < timezone.now()
    assert not is_signed_in(browser)


def test_use_keeps_a_session_for_one_shift_and_no_longer(nurse, clock):
    browser = browser_of(nurse)
    for _ in range(31):
        clock.shift(timedelta(minutes=25))
        assert browser.get(reverse("accounts:session")).status_code == 200
    clock.shift(timedelta(minutes=6))
    assert not is_signed_in(browser)


def test_a_shared_workstation_forgets_the_session_when_the_browser_closes(client, nurse, settings):
    assert sign_in(client, nurse).cookies[settings.SESSION_COOKIE_NAME]["max-age"] == ""


def test_ones_own_phone_stays_signed_in_for_two_weeks(mercy, clock):
    phone = browser_of(mercy.administrator, own_device=True)
    clock.shift(timedelta(days=13))
    assert phone.get(reverse("accounts:session")).status_code == 200
    clock.shift(timedelta(days=1, minutes=1))
    assert not is_signed_in(phone)


def test_deactivation_ends_every_session_and_reactivation_revives_none(mercy, nurse):
    desk, phone = browser_of(nurse), browser_of(nurse, own_device=True)
    colleague = browser_of(mercy.ed_physician)
    deactivate(nurse, actor=mercy.hospital_manager)
    assert not is_signed_in(desk)
    reactivate(nurse, actor=mercy.hospital_manager)
    assert not is_signed_in(phone)
    assert is_signed_in(colleague)


def test_a_person_can_sign_out_of_a_workstation_that_they_walked_away_from(nurse):
    desk, phone = browser_of(nurse), browser_of(nurse)
    phone.post(reverse("accounts:sign_out_elsewhere"))
    assert (is_signed_in(desk), is_signed_in(phone)) == (False, True)


def test_pages_are_not_left_in_the_browsers_cache(nurse):
    assert "no-store" in browser_of(nurse).get(reverse("accounts:profile"))["Cache-Control"]


def test_the_gate_reads_only_the_session_and_the_person(nurse, django_assert_num_queries):
    browser = browser_of(nurse)
    with django_assert_num_queries(2):
        browser.get(reverse("accounts:session"))


def test_tidying_removes_only_what_has_expired(mercy, nurse, clock):
    sign_in(Client(), nurse, "guess")
    browser_of(nurse)
    phone = browser_of(mercy.administrator, own_device=True)
    clock.shift(timedelta(hours=2))
    tidy()
    assert (Session.objects.count(), CacheEntry.objects.count()) == (1, 0)
    assert is_signed_in(phone)
