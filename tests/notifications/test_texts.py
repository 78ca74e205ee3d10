from urllib.parse import parse_qs

import pytest
from apprise import Apprise

from notifications.models import Delivery, Route
from tests.notifications.fixtures import remind

MOBILE = "+19515550142"
TWILIO = f"twilio://AC{'a' * 32}:{'b' * 32}@+19515550100/{{address}}"


@pytest.fixture
def twilio(mercy, receiver, settings, monkeypatch):
    """Apprise's real Twilio client, pointed at a local server."""
    settings.APPRISE_URLS = {"sms": TWILIO}
    client = type(Apprise.instantiate(TWILIO.format(address=MOBILE)))
    monkeypatch.setattr(client, "notify_sms_url", f"{receiver.url}/{{sid}}/Messages.json")
    Route.objects.create(person=mercy.charge_nurse, channel="sms", address=MOBILE)
    receiver.status = 201
    return receiver


def texts(twilio):
    return [parse_qs(request.body.decode()) for request in twilio.requests]


def last_failure():
    return Delivery.objects.get(lane="sms").failures[-1][1]


def test_a_text_holds_the_subject_and_link_and_never_the_body(mercy, twilio, wait):
    remind(mercy.charge_nurse, body="Typed by a nurse")
    wait()
    body = "Call the duty officer http://127.0.0.1:8000/d"
    assert texts(twilio) == [{"Body": [body], "From": ["+19515550100"], "To": [MOBILE]}]


def test_a_link_that_would_be_cut_is_left_out(mercy, twilio, wait):
    remind(mercy.charge_nurse, subject="x" * 150)
    wait()
    assert texts(twilio)[0]["Body"] == ["x" * 150]


def test_the_services_error_is_recorded_without_the_number_and_retried(mercy, twilio, wait):
    twilio.status, twilio.body = 429, b'{"code": 20429, "message": "Too Many Requests"}'
    remind(mercy.charge_nurse)
    wait()
    assert "20429" in last_failure()
    assert MOBILE[2:] not in last_failure()
    twilio.status = 201
    wait(1)
    assert Delivery.objects.get(lane="sms").state == "sent"


def test_a_service_that_hangs_times_out(mercy, twilio, wait, settings):
    settings.SEND_TIMEOUT = 0.2
    twilio.awake.clear()
    remind(mercy.charge_nurse)
    wait()
    assert Delivery.objects.get(lane="sms").state == "waiting"
    assert last_failure()


@pytest.mark.parametrize("urls", [{}, {"sms": "nonsense://host/{address}"}])
def test_a_channel_that_is_not_set_up_names_its_setting(mercy, twilio, wait, settings, urls):
    settings.APPRISE_URLS = urls
    remind(mercy.charge_nurse)
    wait()
    assert "SMS_URL" in last_failure()
