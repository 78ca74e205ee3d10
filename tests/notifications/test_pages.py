from datetime import timedelta

import pytest
from django.urls import reverse

from diversion.directory.models import Grant
from notifications import api, watchdog
from notifications.models import Delivery, InboxItem, Route
from tests.notifications.fixtures import remind

INBOX = reverse("notifications:inbox")
CHANNELS = reverse("notifications:channels")


@pytest.fixture
def nurse(client, mercy, settings, receiver):
    url = f"json://127.0.0.1:{receiver.server_port}/{{address}}"
    settings.APPRISE_URLS = {"sms": url, "pager": url}
    client.force_login(mercy.charge_nurse)
    return client


def unread(person):
    return watchdog.health_for(person.pk).unread


def test_the_inbox_shows_a_person_their_own_messages_as_text(nurse, mercy, wait):
    remind(mercy.charge_nurse, body="<b>Flood</b>")
    remind(mercy.ed_physician, "duty:2", "For the doctor")
    wait()
    page = nurse.get(INBOX).text
    assert "&lt;b&gt;Flood" in page
    assert "For the doctor" not in page
    assert '<span class="count">1<' in page
    assert unread(mercy.charge_nurse) == 1


def test_marking_as_read_spares_newer_messages_and_other_people(nurse, mercy, wait):
    remind(mercy.ed_physician, "duty:0")
    remind(mercy.charge_nurse)
    wait()
    seen = InboxItem.objects.latest("pk").pk
    remind(mercy.charge_nurse, "duty:2")
    wait()
    for through in ("9" * 30, "x", seen):
        nurse.post(reverse("notifications:mark_read"), {"through": through})
    assert (unread(mercy.charge_nurse), unread(mercy.ed_physician)) == (1, 1)


def test_a_duty_counts_as_unread_once_and_only_until_it_is_done(mercy, wait):
    remind(mercy.charge_nurse, repeat_every=timedelta(minutes=5))
    wait()
    wait(5)
    assert (InboxItem.objects.count(), unread(mercy.charge_nurse)) == (2, 1)
    api.stop("duty:1")
    assert unread(mercy.charge_nurse) == 0


def test_a_test_message_travels_every_channel_once(nurse, receiver, wait, mailoutbox):
    for _ in range(2):
        nurse.post(CHANNELS, {"sms-address": "(951) 555-0142", "test": ""})
    assert nurse.get(CHANNELS).text.count("waiting to go out") == 2
    wait()
    assert len(mailoutbox) == 1
    assert [request.path for request in receiver.requests] == ["/+19515550142"]
    assert nurse.get(CHANNELS).text.count('text-good">sent') == 2


def test_a_test_that_fails_says_why_at_once(nurse, receiver, wait):
    receiver.status = 500
    nurse.post(CHANNELS, {"pager-address": "17", "test": ""})
    wait()
    page = nurse.get(CHANNELS).text
    assert "not delivered" in page
    assert "500" in page


@pytest.mark.parametrize(
    ("field", "typed"),
    [("sms", "555-0142"), ("sms", "call me"), ("pager", "../1?to=2"), ("pager", "1\x002")],
)
def test_a_wrong_address_is_refused_and_kept(nurse, field, typed):
    response = nurse.post(CHANNELS, {f"{field}-address": typed})
    assert f'href="#id_{field}-address"' in response.text
    assert f'value="{typed}"' in response.text
    assert not Route.objects.exists()


def test_emptying_an_address_stops_what_was_waiting_for_it(nurse, mercy, receiver, wait):
    receiver.status = 503
    nurse.post(CHANNELS, {"pager-address": "17"})
    remind(mercy.charge_nurse, urgent=True)
    wait()
    nurse.post(CHANNELS, {"pager-address": ""})
    wait(5)
    assert len(receiver.requests) == 1
    assert Delivery.objects.get(lane="pager").state == "skipped"


def test_health_is_good_only_within_a_minute_of_a_sweep(client, db, wait, time_machine):
    assert client.get("/health/reminders").status_code == 503
    wait()
    time_machine.shift(timedelta(seconds=60))
    assert client.get("/health/reminders").status_code == 200
    time_machine.shift(timedelta(seconds=1))
    assert client.get("/health/reminders").status_code == 503


def test_staff_see_a_banner_while_the_sweep_is_late(nurse, wait, time_machine):
    wait()
    assert "not going out" not in nurse.get(INBOX).text
    time_machine.shift(timedelta(seconds=61))
    assert "not going out" in nurse.get(INBOX).text


def test_staff_see_a_banner_while_the_mail_server_is_down(nurse, mercy, smtp, wait):
    smtp.stop()
    remind(mercy.charge_nurse)
    wait()
    wait(2)
    assert "Email has not been going out" in nurse.get(INBOX).text
    smtp.start()
    wait(1)
    assert "Email has not been going out" not in nurse.get(INBOX).text


def test_the_mail_banner_goes_once_no_mail_is_waiting(nurse, mercy, smtp, wait):
    smtp.stop()
    remind(mercy.charge_nurse)
    wait()
    api.stop("duty:1")
    wait(2)
    assert "Email has not been going out" not in nurse.get(INBOX).text


def test_nobody_to_tell_is_shown_to_the_staff_it_concerns_until_done(
    client, riverside, mercy, valley, wait
):
    def sees_it(person):
        client.force_login(person)
        return "Nobody to tell" in client.get(INBOX).text

    Grant.objects.filter(person=mercy.charge_nurse).delete()
    remind(mercy.charge_nurse, concerns=[mercy.hospital.pk, riverside.agency.pk])
    wait()
    assert sees_it(mercy.hospital_manager)
    assert sees_it(riverside.duty_officer)
    assert not sees_it(mercy.viewer)
    assert not sees_it(valley.hospital_manager)
    api.stop("duty:1")
    assert not sees_it(mercy.hospital_manager)
