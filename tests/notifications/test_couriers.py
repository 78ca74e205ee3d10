"""Sending as it runs in production: in threads, against a database that commits."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from notifications import couriers, watchdog
from notifications.models import Route
from notifications.sweep import sweep
from tests.notifications.fixtures import remind
from tests.processes import eventually

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def threads(inline, settings, smtp, receiver, transactional_db):
    settings.NOTIFICATIONS_INLINE = False
    yield
    smtp.hangs_on = lambda address: False
    receiver.awake.set()
    couriers.recall()


def sweeping_until(condition, what):
    return eventually(lambda: sweep() or condition(), what, seconds=12)


def test_a_slow_address_holds_up_no_other(mercy, smtp):
    smtp.hangs_on = lambda address: address == mercy.charge_nurse.email
    remind(mercy.charge_nurse, urgent=True)
    remind(mercy.ed_physician, "duty:2")
    sweeping_until(lambda: smtp.messages and smtp.hung, "the other mail")
    assert [mail.recipients for mail in smtp.messages] == [[mercy.ed_physician.email]]


def test_a_slow_channel_holds_up_no_other(mercy, smtp, receiver, settings):
    settings.APPRISE_URLS = {"pager": f"json://127.0.0.1:{receiver.server_port}/{{address}}"}
    Route.objects.create(person=mercy.charge_nurse, channel="pager", address="17")
    smtp.hangs_on = lambda address: True
    for number in range(10):
        remind(mercy.charge_nurse, f"duty:{number}")
    sweeping_until(lambda: len(receiver.requests) == 10, "the pages")
    assert smtp.messages == []


def test_sweeps_at_the_same_instant_send_each_reminder_once(mercy, smtp):
    for number in range(60):
        remind(mercy.charge_nurse, f"duty:{number}", f"Duty {number}")

    def sweep_alone(_):
        sweep()
        connection.close()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(sweep_alone, range(4)))
    sweeping_until(lambda: not watchdog.outbox_depth(), "an empty outbox")
    subjects = sorted(mail["Subject"] for mail in smtp.messages)
    assert subjects == sorted(f"Duty {number}" for number in range(60))


def test_the_heartbeat_follows_a_sweep_but_not_every_one(receiver, settings):
    settings.HEARTBEAT_URL = f"{receiver.url}/ping"
    sweeping_until(lambda: receiver.requests, "the heartbeat")
    sweep()
    assert [request.path for request in receiver.requests] == ["/ping"]
