import math
from datetime import timedelta

import pytest
import time_machine
from django.db import OperationalError, connection
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from notifications import api, watchdog

TOKEN = "made-up-metrics-token"

pytestmark = pytest.mark.django_db


@pytest.fixture
def scrape(client, settings):
    def scrape():
        settings.METRICS_TOKEN = TOKEN
        text = client.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text
        families = text_string_to_metric_families(text)
        return {sample.name: sample.value for family in families for sample in family.samples}

    return scrape


def test_metrics_need_the_token(client, settings):
    settings.METRICS_TOKEN = ""
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.METRICS_TOKEN = TOKEN
    for offered in ("", TOKEN, "Bearer wrong", "Bearer é"):
        assert client.get("/metrics", headers={"Authorization": offered}).status_code == 401


def test_metrics_show_reminders_falling_behind(scrape):
    assert scrape()["diversion_sweep_age_seconds"] == math.inf
    with time_machine.travel(timezone.now(), tick=False) as clock:
        watchdog.note_sweep()
        api.post_letter("letter:1", to=["a@one.example", "b@two.example"], subject="Hi", body="")
        clock.shift(timedelta(seconds=90))
        metrics = scrape()
    assert metrics["diversion_sweep_age_seconds"] == 90
    assert metrics["diversion_outbox_depth"] == 2
    assert metrics["diversion_outbox_lateness_seconds"] == 90


def test_monitors_learn_that_the_database_is_gone(client, scrape):
    def gone(*_):
        raise OperationalError("the connection is lost")

    assert client.get("/health/live").status_code == 200
    assert scrape()["diversion_database_up"] == 1
    with connection.execute_wrapper(gone):
        assert client.get("/health/live").status_code == 503
        assert scrape()["diversion_database_up"] == 0
