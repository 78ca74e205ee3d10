"""Reminders survive the death of every part that carries them.

Each drill strikes while a batch of its own is due, then counts what the mail server received.
DRILL_REMINDERS sets the size of a batch; docs/reminders.md has the figures for 1,000.
"""

import asyncio
import math
import os
from collections import Counter
from urllib.parse import urljoin

import psycopg
import pytest
import redis
import requests
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from notifications import api
from notifications.couriers import COURIERS_IN_A_LANE
from notifications.models import Ladder
from tests import cast
from tests.notifications.servers import MoodySmtp
from tests.processes import Stack, Visitor, eventually

SIZE = int(os.environ.get("DRILL_REMINDERS", 40))
PATIENCE_SECONDS = 90 + SIZE / 4


class GatedSmtp(MoodySmtp):
    """Past `gate` messages it keeps each one but withholds its reply: the sender is mid-send."""

    def __init__(self):
        super().__init__()
        self.gate = math.inf
        self.subjects = []

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        reply = await super().handle_DATA(server, session, envelope)
        self.subjects.append(str(self.messages[-1]["Subject"]))
        while len(self.messages) > self.gate:
            await asyncio.sleep(0.01)
        return reply


def seed(batches, size):
    """Every batch's ladders, held back until `Drill.release` makes them due."""
    mercy = cast.staffed_hospital(cast.staffed_agency("riverside").agency, "Imaginary Mercy")
    nurses = (f"role:{mercy.hospital.pk}:charge_nurse",)
    with transaction.atomic():
        for key in (f"{batch}:{number}" for batch in batches for number in range(size)):
            api.remind(key, [api.Step(timezone.now(), nurses, api.Message(key))])
        Ladder.objects.update(due_at=None)
    return mercy


class Drill:
    def __init__(self, stack, staff):
        self.stack, self.smtp, self.staff = stack, stack.smtp, staff
        self.worker = stack.worker()
        stack.beat()
        stack.web()

    def sql(self, statement, *values):
        with psycopg.connect(self.stack.postgres.url, autocommit=True) as connection:
            cursor = connection.execute(statement, values or None)
            return cursor.fetchone()[0] if cursor.description else None

    def until(self, condition, what):
        return eventually(condition, what, PATIENCE_SECONDS)

    def release(self, batch, numbers=range(SIZE)):
        keys = [f"{batch}:{number}" for number in numbers]
        self.sql("UPDATE notifications_ladder SET due_at = now() WHERE key = ANY(%s)", keys)

    def release_until_mid_send(self, batch):
        self.smtp.gate = len(self.smtp.messages) + SIZE // 4
        self.release(batch)
        self.until(lambda: len(self.smtp.messages) > self.smtp.gate, "a send under way")

    def failed_with(self, words):
        query = "SELECT count(*) FROM notifications_delivery WHERE failures::text LIKE %s"
        return self.sql(query, f"%{words}%")

    def received(self, batch):
        return Counter(key for key in self.smtp.subjects if key.startswith(f"{batch}:"))

    def wait_for(self, batch, count=SIZE):
        self.until(lambda: len(self.received(batch)) >= count, f"the reminders of {batch}")


def worker_killed(drill, batch):
    drill.release_until_mid_send(batch)
    drill.worker.kill()
    drill.smtp.gate = math.inf
    drill.worker.start()


def redis_emptied_then_restarted(drill, batch):
    drill.release(batch, range(SIZE // 2))
    with redis.Redis.from_url(drill.stack.redis.url) as broker:
        drill.until(lambda: broker.flushall() and drill.received(batch), "mail after a flush")
    drill.stack.redis.kill()
    drill.release(batch, range(SIZE // 2, SIZE))
    sign_in_sign_and_reopen(drill.stack.url, drill.staff)
    drill.stack.redis.start()


def sign_in_sign_and_reopen(url, staff):
    def board_shows_a_diversion():
        return bool(
            nurse.get(reverse("board:agency", args=["riverside"])).page.select("td.is-diverting")
        )

    nurse = Visitor(url).sign_in(staff.charge_nurse.email, cast.PASSWORD)
    nurse.get(reverse("workflow:request", args=[staff.hospital.pk, "internal_disaster"]))
    answers = {"description": "Flood", "initials": staff.charge_nurse.initials}
    diversion = nurse.submit("main form:has([name=token])", **answers).response.url
    assert board_shows_a_diversion()
    nurse.get(urljoin(diversion, "re-open/")).submit("main form.card")
    assert not board_shows_a_diversion()


def two_beats_and_two_workers(drill, batch):
    drill.stack.environment["PGAPPNAME"] = "second"
    drill.stack.beat()
    drill.stack.worker()
    named = "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'second'"
    drill.until(lambda: drill.sql(named), "the second worker to sweep")
    drill.release(batch)


def smtp_down_then_hanging(drill, batch):
    drill.smtp.stop()
    drill.release(batch)
    drill.release("done")
    drill.until(lambda: drill.failed_with("refused") >= 2 * SIZE, "every send to be refused")
    drill.stack.call(api.stop, *(f"done:{number}" for number in range(SIZE)))
    drill.smtp.hangs_on = lambda address: True
    drill.smtp.start()
    drill.until(lambda: drill.failed_with("timed out"), "a send to time out")
    drill.smtp.hangs_on = lambda address: False


def database_connections_dropped(drill, batch):
    drill.release_until_mid_send(batch)
    drill.sql(
        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity"
        " WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()"
    )
    drill.smtp.gate = math.inf


FAULTS = (
    worker_killed,
    redis_emptied_then_restarted,
    two_beats_and_two_workers,
    smtp_down_then_hanging,
    database_connections_dropped,
)


@pytest.mark.processes
@pytest.mark.timeout(300 + SIZE)
def test_no_reminder_is_lost_and_only_a_death_mid_send_repeats_one(tmp_path):
    batches = [fault.__name__ for fault in FAULTS]
    stack = Stack(tmp_path, SEND_TIMEOUT="4")
    stack.smtp = GatedSmtp()
    stack.environment["EMAIL_URL"] = f"smtp://127.0.0.1:{stack.smtp.port}"
    with stack:
        stack.run("setup")
        drill = Drill(stack, stack.call(seed, [*batches, "done"], SIZE))
        for fault, batch in zip(FAULTS, batches, strict=True):
            fault(drill, batch)
            drill.wait_for(batch)
        waiting = "SELECT count(*) FROM notifications_delivery WHERE state = 'waiting'"
        drill.until(lambda: not drill.sql(waiting), "an empty outbox")
        health = f"{stack.url}/health/reminders"
        drill.until(lambda: requests.get(health, timeout=30).ok, "the watchdog's all-clear")

    repeats = {}
    for batch in batches:
        received = drill.received(batch)
        repeats[batch] = received.total() - len(received)
        print(f"{batch}: {SIZE} due, {SIZE - len(received)} lost, {repeats[batch]} repeated")
    assert 1 <= repeats.pop("worker_killed") <= COURIERS_IN_A_LANE
    assert not any(repeats.values()), repeats
    assert not drill.received("done")
