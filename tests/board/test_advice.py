import pytest
from django.contrib.sessions.models import Session
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from diversion.board.advice import is_diverted
from diversion.directory.acts.hospitals import add_hospital, update_hospital
from diversion.policy.patients import Patient
from diversion.policy.vocabulary import Level, Need
from diversion.workflow import acts
from tests import cast
from tests.board.scenes import ask, divert, saturate, soup, words

STROKE = Patient(need=Need.STROKE)


@pytest.fixture
def consult(client, mercy):
    client.force_login(mercy.viewer)
    return lambda **fields: client.post(
        reverse("board:advice"), {"level": "als", "need": "stroke", **fields}
    )


def destinations(response):
    return [words(name) for name in soup(response).select_one("#answer .card").select("h3")]


def test_only_a_running_diversion_turns_its_own_patients_away(mercy, riverside):
    request = ask(mercy, "stroke", "equipment_failure")
    assert not is_diverted(mercy.hospital, STROKE)
    acts.withdraw(request, actor=mercy.charge_nurse)
    divert(mercy)
    assert is_diverted(mercy.hospital, STROKE)
    assert not is_diverted(mercy.hospital, Patient())
    acts.suspend(riverside.agency, "stroke", actor=riverside.duty_officer, reason="Surge")
    assert not is_diverted(mercy.hospital, STROKE)


def test_saturation_is_honored_only_when_a_real_ed_nearby_is_open(angel, los_angeles):
    saturate(angel)
    here = {"latitude": 34.05, "longitude": -118.24}
    cast.staffed_hospital(los_angeles.agency, "Standby Sample", standby=True, **here)
    assert not is_diverted(angel.hospital, Patient())
    add_hospital(los_angeles.agency, name="Next Door", actor=None, **here)
    assert is_diverted(angel.hospital, Patient())
    assert not is_diverted(angel.hospital, Patient(level=Level.BLS))


def test_the_nearest_open_center_may_be_across_the_county_line(consult, mercy, valley, desert):
    update_hospital(valley.hospital, latitude=33.5, actor=None)
    diversion = divert(mercy)
    response = consult(near=mercy.hospital.pk)
    assert destinations(response) == ["Mythical Desert Hospital", "Fictional Valley Hospital"]
    finding = words(soup(response).select_one(".advice-finding.applies"))
    assert "It applies to this patient" in finding
    assert diversion.rules.clause.split()[0] in finding
    assert "The base hospital decides" in response.text
    assert "estimated" in response.text


def test_unsuitable_standby_and_out_of_reach_hospitals_are_no_destination(
    consult, mercy, valley, bayside, riverside
):
    add_hospital(
        riverside.agency, name="Standby", designations=["trauma"], standby=True, actor=None
    )
    response = consult(need="trauma")
    assert destinations(response) == ["Imaginary Mercy Hospital"]
    assert "Not designated" in words(soup(response).select_one("#answer details"))
    assert "Bayside" not in response.text
    assert "Standby" not in words(soup(response).select_one("#answer"))


def test_with_nowhere_open_the_base_hospital_directs(consult, mercy):
    divert(mercy)
    assert "No suitable hospital is open" in consult().text


def test_a_hospital_with_no_location_is_not_lost_behind_the_nearest(consult, riverside):
    details = {"designations": ["stroke_ready"], "actor": None}
    for number in range(5):
        add_hospital(riverside.agency, name=f"H{number}", latitude=34, longitude=-117, **details)
    add_hospital(riverside.agency, name="Unmapped", **details)
    assert "no location on record: Unmapped" in consult(location="34, -117").text


@pytest.mark.parametrize("typed", ["33.95,-117.4", "33.95 N 117.4 W", "(33.95°, \u2212117.4°)"])
def test_coordinates_are_read_as_people_write_them(consult, typed):
    assert "0.0 mi" in consult(location=typed).text


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ({"location": "33.95, 117.4"}, "longitude is negative"),
        ({"location": "-117.4, 33.95"}, "latitude then longitude"),
        ({"location": "Main Street"}, "latitude then longitude"),
        ({"onset_hours": "nan"}, "Enter a number"),
        ({"near": "9" * 40}, "Select a valid choice"),
    ],
)
def test_a_bad_question_gets_its_cause_and_no_advice(consult, fields, complaint):
    page = soup(consult(**fields))
    assert complaint in words(page.select_one(".error-summary"))
    assert not page.select("#answer")


def test_asking_stores_nothing(consult):
    with CaptureQueriesContext(connection) as queries:
        assert consult(conditions=["airway"]).status_code == 200
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}


def test_a_question_that_outlives_its_session_is_not_kept(consult):
    Session.objects.update(expire_date=timezone.now())
    with CaptureQueriesContext(connection) as queries:
        assert consult(conditions=["airway"]).url.endswith("?next=/")
    assert not [query for query in queries if query["sql"].startswith("INSERT")]
