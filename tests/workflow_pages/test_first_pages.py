from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from diversion.directory.models import Grant, Person
from diversion.workflow.models import Diversion
from tests import cast
from tests.workflow_pages import steps
from tests.workflow_pages.steps import owed, text_of, url


def test_each_role_lands_on_its_own_page(at, riverside, mercy):
    operator = Person.objects.create_superuser("op@example.org", "Olive Operator")
    landings = [
        (mercy.charge_nurse, url("hospital", mercy.hospital)),
        (mercy.hospital_manager, url("hospital", mercy.hospital)),
        (riverside.reviewer, url("agency", "riverside")),
        (riverside.provider_supervisor, url("provider", riverside.provider)),
        (riverside.viewer, reverse("board:index")),
        (operator, reverse("directory:manage")),
    ]
    for person, page in landings:
        browser = at(person)
        assert browser.get("/").url == page
        assert browser.get(page, follow=True).status_code == 200


def test_someone_at_two_hospitals_sees_what_both_need(at, mercy, valley):
    Grant.objects.create(
        person=mercy.ed_physician, organization=valley.hospital, role="ed_physician"
    )
    requests = [steps.requested(mercy), steps.requested(valley)]
    page = at(mercy.ed_physician).get("/").text
    assert all(each.get_absolute_url() in page for each in requests)


def test_someone_with_no_role_is_told_whom_to_ask(at):
    nobody = Person.objects.create_user("nobody@example.org", "Noor Nobody")
    assert "You have no role yet" in at(nobody).get("/").text


def test_an_expiry_shows_with_no_worker(at, los_angeles, time_machine):
    _, harbor = los_angeles
    steps.diverting(harbor, "ed_als", "saturation", answers=steps.SATURATED)
    browser, page = at(harbor.charge_nurse), url("hospital", harbor.hospital)
    assert "tag-diverting" in browser.get(page).text
    time_machine.move_to(timezone.now() + timedelta(hours=2))
    assert "tag-diverting" not in browser.get(page).text


def test_no_service_looks_open_during_an_internal_disaster(at, mercy):
    steps.disaster(mercy)
    assert "tag-open" not in at(mercy.charge_nurse).get(url("hospital", mercy.hospital)).text


def test_still_needed_is_asked_and_answered(at, mercy, time_machine):
    running, browser = steps.diverting(mercy), at(mercy.charge_nurse)
    time_machine.move_to(timezone.now() + timedelta(hours=2))
    assert "still needed?" in browser.get("/", follow=True).text
    assert "still needed?" not in browser.post(url("confirm_needed", running), follow=True).text


def test_the_agency_sees_what_is_overdue(at, riverside, mercy, time_machine):
    steps.disaster(mercy)
    browser, page = at(riverside.reviewer), url("agency", "riverside")
    assert "Call the duty officer" not in text_of(browser.get(page))
    time_machine.move_to(timezone.now() + timedelta(minutes=6))
    assert "Call the duty officer" in text_of(browser.get(page))


def test_the_agencys_page_costs_the_same_however_many_divert(at, riverside, mercy, time_machine):
    browser = at(riverside.duty_officer)

    def queries():
        time_machine.move_to(timezone.now() + timedelta(minutes=6))
        browser.get(url("agency", "riverside"))
        with CaptureQueriesContext(connection) as captured:
            browser.get(url("agency", "riverside"))
        return len(captured)

    steps.disaster(mercy)
    with_one = queries()
    for number in range(3):
        steps.disaster(cast.staffed_hospital(riverside.agency, f"Sample {number}"))
    assert queries() == with_one


def test_outsiders_find_nothing(at, riverside, alameda, mercy, valley):
    running = steps.disaster(mercy)
    about_it = ("diversion", "amend", "renew", "end", "decline", "withdraw", "remove")
    pages = [
        *(url(name, running) for name in about_it),
        url("duty", owed("call_duty_officer")),
        url("request", mercy.hospital, "stroke"),
        url("paper", mercy.hospital, "stroke"),
        url("suspend", "riverside"),
    ]
    for outsider in (valley.charge_nurse, mercy.viewer, alameda.duty_officer):
        browser = at(outsider)
        assert {browser.post(page).status_code for page in pages} == {404}
        read_only = [url("hospital", mercy.hospital), url("downtime", mercy.hospital)]
        assert {browser.get(page).status_code for page in pages + read_only} == {404}


@pytest.mark.parametrize("who", ["hospital_manager", "reviewer"])
def test_those_who_only_read_change_nothing(at, riverside, mercy, who):
    running = steps.diverting(mercy)
    browser = at(getattr(mercy, who, None) or riverside.reviewer)
    typed = {"reason": "teams_engaged", "category": "stroke", "initials": "MM"}
    for page in (url("end", running), url("remove", running), url("suspend", "riverside")):
        browser.post(page, typed)
    assert browser.post(url("request", mercy.hospital, "trauma"), typed).status_code == 403
    after = Diversion.objects.get()
    assert (after.state, after.suspended) == ("active", False)
