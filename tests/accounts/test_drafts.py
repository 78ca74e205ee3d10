"""A session that ends in the middle of a form loses nothing."""

from datetime import timedelta

import pytest
from django.http import HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.test import Client
from django.urls import path, reverse

from portal import urls
from portal.accounts import drafts
from portal.accounts.models import Draft
from tests.accounts.steps import soup
from tests.cast import PASSWORD

TYPED = {"note": ['CT is down <b>"again"</b>\r\nuntil 6 ☢'], "services": ["stroke", "trauma"]}


def any_form(request):
    if request.method == "GET":
        return HttpResponse(get_token(request))
    return JsonResponse({"by": request.user.pk, **dict(request.POST.lists())})


urlpatterns = [path("any-form/", any_form), *urls.urlpatterns]
pytestmark = pytest.mark.urls(__name__)


def submit(browser, page, to=None, **typed):
    """Send a page's main form, hidden fields and all."""
    form = {}
    for field in soup(page).select_one("main form").select("input[type=hidden]"):
        form.setdefault(field["name"], []).append(field["value"])
    return browser.post(to or page.request["PATH_INFO"], form | typed, follow=True)


def sign_in_at(browser, person, door=None):
    page = browser.get(door or reverse("account_login"))
    return submit(browser, page, login=person.email, password=PASSWORD)


@pytest.fixture
def browser():
    return Client(enforce_csrf_checks=True)


@pytest.fixture
def late_form(browser, nurse, clock):
    """A form filled in by a nurse who was then called away for an hour."""
    sign_in_at(browser, nurse)
    form = {"csrfmiddlewaretoken": browser.get("/any-form/").text, **TYPED}
    clock.shift(timedelta(hours=1))
    browser.get("/any-form/", headers={"X-Live": "1"})
    return form


def test_a_late_form_waits_for_its_author_and_is_sent_once_they_say_so(browser, nurse, late_form):
    door = browser.post("/any-form/", late_form).url
    assert "Your form has not been sent" in browser.get(door).text
    review = sign_in_at(browser, nurse, door)
    assert "CT is down <b>" in soup(review).select_one("main dl").text
    received = submit(browser, review).json()
    assert received.items() >= {"by": nurse.pk, **TYPED}.items()
    assert drafts.kept_for(nurse) is None


def test_the_next_person_at_the_workstation_never_sees_it(browser, mercy, nurse, late_form):
    door = browser.post("/any-form/", late_form).url
    assert "CT is down" not in sign_in_at(browser, mercy.ed_physician, door).text
    assert "CT is down" in sign_in_at(Client(), nurse).text


def test_a_view_can_forbid_keeping_its_form(browser, late_form, monkeypatch):
    monkeypatch.setattr(any_form, "keeps_drafts", False, raising=False)
    assert browser.post("/any-form/", late_form).status_code == 302
    assert not Draft.objects.exists()


def test_it_can_be_discarded(browser, nurse, late_form):
    review = sign_in_at(browser, nurse, browser.post("/any-form/", late_form).url)
    submit(browser, review, to=reverse("accounts:draft") + "?discard")
    assert not Draft.objects.exists()


def test_secrets_are_dropped_and_the_rest_is_encrypted(browser, nurse, late_form):
    browser.post("/any-form/", {**late_form, "secret": "480261", "slot-pin": "480261"})
    assert {name for name, _ in drafts.kept_for(nurse).fields} == set(TYPED)
    assert "stroke" not in Draft.objects.get().sealed_content


def test_it_is_not_offered_a_shift_later(browser, nurse, late_form, clock):
    browser.post("/any-form/", late_form)
    clock.shift(timedelta(hours=12, minutes=1))
    assert drafts.kept_for(nurse) is None


def test_signing_in_again_in_another_tab_leaves_the_open_form_good(browser, nurse, late_form):
    sign_in_at(browser, nurse)
    assert browser.post("/any-form/", late_form).json()["by"] == nurse.pk


def test_an_open_form_is_never_sent_in_the_next_persons_name(browser, mercy, late_form):
    sign_in_at(browser, mercy.ed_physician)
    assert browser.post("/any-form/", late_form).status_code == 403


def test_nothing_is_kept_without_the_pages_own_token(browser, late_form):
    assert browser.post("/any-form/", TYPED).status_code == 403
    assert not Draft.objects.exists()


def test_nothing_is_kept_after_signing_out_on_purpose(browser, nurse):
    sign_in_at(browser, nurse)
    form = {"csrfmiddlewaretoken": browser.get("/any-form/").text}
    browser.post(reverse("account_logout"), form)
    assert browser.post("/any-form/", form | TYPED).status_code == 403
    assert not Draft.objects.exists()


def test_a_form_held_up_by_a_new_second_factor_rule_is_kept_too(browser, mercy, nurse):
    sign_in_at(browser, nurse)
    form = {"csrfmiddlewaretoken": browser.get("/any-form/").text, **TYPED}
    mercy.hospital.require_mfa = True
    mercy.hospital.save()
    assert "It will be waiting" in browser.post("/any-form/", form, follow=True).text
