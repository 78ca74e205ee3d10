import pytest
import xmlschema
from defusedxml import ElementTree

from diversion.directory.acts.hospitals import add_hospital
from diversion.directory.models import Hospital
from diversion.policy.vocabulary import Slot
from diversion.workflow import acts
from tests.board.scenes import SECRET_NOTE, ask, bearer, divert, saturate
from tests.needs import shared_path


@pytest.fixture
def feed(client, los_angeles):
    headers = bearer(los_angeles.agency, los_angeles.agency_manager, ["status"])
    return lambda: client.get("/feeds/have.xml", headers=headers)


def traffic(response):
    element = ElementTree.fromstring(response.content).find(".//{*}EMSTraffic")
    return element.findtext("{*}EMSTrafficStatus"), element.findtext("{*}EMSTrafficReason")


def test_the_feed_is_valid_against_the_standards_schema(feed, angel, los_angeles):
    schema = xmlschema.XMLSchema(shared_path("data/edxl-have-1.0/have.xsd"), allow="local")
    Hospital.objects.create(agency=los_angeles.agency, name="Ñ & <Sons>\x0b", standby=True)
    add_hospital(los_angeles.agency, name="Listed", facility_id="106190000", actor=None)
    saturate(angel)
    response = feed()
    schema.validate(response.text)
    names = ElementTree.fromstring(response.content).findall(".//{*}NameElement")
    assert [name.text for name in names] == ["Listed", "Notional Angel Hospital", "Ñ & <Sons>"]
    assert SECRET_NOTE not in response.text


def test_the_department_is_closed_only_when_it_is_closed_to_every_level(
    clock, feed, angel, los_angeles
):
    ask(angel, "ct", "scanner_down")
    assert traffic(feed()) == ("Normal", None)

    saturate(angel)
    word, reason = traffic(feed())
    assert word == "Advisory"
    assert "ED saturation, ALS" in reason
    assert "until 2026-06-01T11:00:00-07:00" in reason

    request = ask(angel, "ed_bls", "offload_delay", answers={"waits": [70, 80, 90]})
    for slot in request.blocking_slots():
        signer = los_angeles.duty_officer if slot is Slot.AGENCY else getattr(angel, slot.value)
        acts.sign(request, slot, actor=signer, initials=signer.initials)
    assert traffic(feed())[0] == "Closed"


def test_an_internal_disaster_is_closed_unless_suspended(feed, angel, los_angeles):
    divert(angel, "internal_disaster", "fire")
    assert traffic(feed())[0] == "Closed"
    officer = los_angeles.duty_officer
    acts.suspend(los_angeles.agency, "internal_disaster", actor=officer, reason="Earthquake")
    assert traffic(feed()) == ("Normal", None)


def test_no_hospitals_is_no_content_rather_than_an_invalid_document(feed):
    assert feed().status_code == 204


def test_the_feed_needs_a_token(client, db):
    assert client.get("/feeds/have.xml").status_code == 401
