from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from diversion.policy.loader import shipped_sources
from diversion.rulebook.lookup import terms_for
from diversion.workflow import offers
from diversion.workflow.models import Diversion
from tests import cast
from tests.workflow_pages import steps
from tests.workflow_pages.steps import errors_of, text_of, url

STROKE = {"reason": "equipment_failure", "initials": "NN", "token": "one"}
SATURATION = {
    "reason": "saturation",
    "answer-saturation-bays_full": "True",
    "answer-saturation-acute_percent": "45",
    "initials": "NN",
}
EVERY_DESIGNATION = ["trauma", "stemi", "stroke_comprehensive", "pmc", "ecpr", "base"]


@pytest.mark.parametrize("slug", shipped_sources())
def test_every_offered_category_has_its_pages(at, slug):
    county = cast.staffed_agency(slug)
    staff = cast.staffed_hospital(county.agency, "Sample General", EVERY_DESIGNATION)
    for person in (staff.charge_nurse, county.duty_officer, county.provider_supervisor):
        browser = at(person)
        for key, category in offers.categories_for(staff.hospital, person).items():
            page = text_of(browser.get(url("request", staff.hospital, key)))
            assert all(reason.name in page for reason in offers.reasons_for(category).values())
    sheet = text_of(at(staff.charge_nurse).get(url("downtime", staff.hospital)))
    assert all(
        contact.phone in sheet for contact in terms_for(county.agency).policy.contacts.values()
    )


def test_only_what_the_hospital_may_use_is_offered(at, valley):
    browser = at(valley.charge_nurse)
    first_page = browser.get("/", follow=True).text
    offered = [
        key
        for key in terms_for(valley.hospital.agency).policy.categories
        if url("request", valley.hospital, key) in first_page
    ]
    assert offered == ["stroke", "internal_disaster"]
    refused = browser.get(url("request", valley.hospital, "alert"))
    assert (refused.status_code, "6103" in refused.text) == (403, True)


def test_a_reason_that_is_ruled_out_is_not_offered_and_is_refused_by_its_clause(at, los_angeles):
    _, harbor = los_angeles
    browser, page = at(harbor.charge_nurse), url("request", harbor.hospital, "pmc")
    assert 'value="no_picu_beds"' not in browser.get(page).text
    response = browser.post(
        page, {"reason": "no_picu_beds", "description": "<b>Full</b>", "initials": "NN"}
    )
    assert "Ref. 503" in errors_of(response)["reason"]
    assert "Stay open" in errors_of(response)["reason"]
    assert "&lt;b&gt;Full&lt;/b&gt;</textarea>" in response.text


def test_a_resubmitted_form_acts_once(at, mercy):
    browser, page = at(mercy.charge_nurse), url("request", mercy.hospital, "stroke")
    landings = {browser.post(page, STROKE).url for _ in range(2)}
    assert landings == {Diversion.objects.get().get_absolute_url()}


def test_an_empty_form_lists_everything_that_is_missing(at, los_angeles):
    _, harbor = los_angeles
    page = url("request", harbor.hospital, "ed_als")
    response = at(harbor.charge_nurse).post(page, {"reason": "saturation"})
    assert errors_of(response).keys() == SATURATION.keys() - {"reason"}
    assert 'href="#id_answer-saturation-bays_full_0"' in response.text


def test_a_mistake_under_another_reason_does_not_block(at, los_angeles):
    _, harbor = los_angeles
    typed = SATURATION | {
        "answer-saturation-acute_percent": "lots",
        "reason": "special_considerations",
        "description": "Bus crash",
    }
    at(harbor.charge_nurse).post(url("request", harbor.hospital, "ed_als"), typed)
    assert Diversion.objects.live().get().answers == {}


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        ("planned_start", "0001-01-01T00:00"),
        ("planned_start", "9999-12-31T23:59"),
        ("planned_start", "2027-02-30T10:00"),
        ("planned_start", "2027-03-14T02:30"),
        ("planned_start", "soon\0"),
        ("expected", "1e400"),
        ("expected", "NaN"),
        ("expected", "-1"),
        ("description", "a\0b"),
        ("description", "x" * 3000),
        ("initials", "XY"),
        ("reason", "no_such"),
    ],
    ids=lambda value: ascii(value[:18]),
)
def test_bad_input_is_named_and_nothing_is_requested(at, mercy, field, typed):
    page = url("request", mercy.hospital, "stroke")
    response = at(mercy.charge_nurse).post(page, STROKE | {field: typed})
    assert list(errors_of(response)) == [field]
    assert not Diversion.objects.exists()


def test_a_planned_start_is_read_on_the_agencys_clock(at, bayside, settings, time_machine):
    settings.TIME_ZONE = "America/New_York"
    time_machine.move_to(datetime(2027, 1, 4, tzinfo=UTC))
    typed = {"reason": "maintenance", "planned_start": "2027-01-10T06:00", "expected": "1.5"}
    at(bayside.charge_nurse).post(
        url("request", bayside.hospital, "ct"), typed | {"initials": "NN"}
    )
    planned = Diversion.objects.get()
    assert planned.planned_start == datetime(2027, 1, 10, 14, tzinfo=UTC)
    assert planned.expected == timedelta(minutes=90)


def test_a_waiver_is_announced_and_then_awaited(at, los_angeles):
    _, harbor = los_angeles
    browser, page = at(harbor.charge_nurse), url("request", harbor.hospital, "trauma")
    assert "also needs: EMS agency, for a waiver" in text_of(browser.get(page))
    browser.post(page, {"reason": "other", "description": "Helipad", "initials": "NN"})
    assert "agency" in Diversion.objects.get().blocking_slots()


def test_a_duty_officer_places_a_diversion_without_the_hospitals_answers(at, los_angeles):
    county, harbor = los_angeles
    page = url("request", harbor.hospital, "ed_als")
    at(county.duty_officer).post(page, {"reason": "saturation", "initials": "DD"})
    assert Diversion.objects.running().get().origin == "agency"


def test_a_change_starts_from_what_was_asked_and_voids_the_signatures(at, los_angeles):
    _, harbor = los_angeles
    waiting = steps.requested(harbor, "ed_als", "saturation", answers=steps.SATURATED)
    steps.signed(harbor, waiting, but=["administrator"])
    browser = at(harbor.charge_nurse)
    assert 'value="45"' in browser.get(url("amend", waiting)).text
    browser.post(url("amend", waiting), SATURATION | {"description": "Worse", "revision": 1})
    assert list(Diversion.objects.get().standing_signatures()) == ["charge_nurse"]


def test_a_renewal_is_offered_near_the_end_with_blank_answers(at, los_angeles, time_machine):
    _, harbor = los_angeles
    running = steps.diverting(harbor, "ed_als", "saturation", answers=steps.SATURATED)
    browser, page = at(harbor.charge_nurse), url("renew", running)
    assert browser.get(page).url == running.get_absolute_url()

    time_machine.move_to(timezone.now() + timedelta(minutes=100))
    assert page in browser.get("/", follow=True).text
    assert 'value="45"' not in browser.get(page).text
    browser.post(page, SATURATION)
    assert running.renewals.get().state == "pending"


def test_an_internal_disaster_prompts_for_the_specialties_that_apply(at):
    county = cast.staffed_agency("contra-costa")
    staff = cast.staffed_hospital(county.agency, "Sample General")
    declared = steps.requested(staff, "internal_disaster", "fire")
    page = at(staff.charge_nurse).get(declared.get_absolute_url()).text
    assert url("request", staff.hospital, "ct") in page
    assert url("request", staff.hospital, "stemi") not in page


def test_a_neighbors_pending_request_looks_like_an_open_hospital(at, mercy, valley):
    waiting = steps.requested(valley)
    browser, page = at(mercy.charge_nurse), url("request", mercy.hospital, "stroke")
    assert valley.hospital.name not in browser.get(page).text
    steps.signed(valley, waiting)
    assert valley.hospital.name in browser.get(page).text


def test_a_policys_question_is_not_shown_as_optional_and_binds_only_its_own_reason(at):
    staff = cast.staffed_hospital(cast.staffed_agency("los-angeles").agency, "Sample General")
    browser, address = at(staff.charge_nurse), url("request", staff.hospital, "ed_als")
    assert "high acuity? (optional)" not in text_of(browser.get(address))
    assert "high acuity?" in text_of(browser.get(address))
    other = {"reason": "special_considerations", "description": "A bus crash", "initials": "NN"}
    browser.post(address, other)
    assert Diversion.objects.get().state == "pending"
