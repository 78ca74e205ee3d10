from datetime import UTC, datetime

import pytest
import time_machine
from django.db import transaction
from django.test import override_settings

from . import world


@pytest.fixture(scope="package")
def visitors(django_db_setup, django_db_blocker):
    """Built once, on a stopped clock, in a transaction that is never committed."""
    with (
        django_db_blocker.unblock(),
        time_machine.travel(datetime(2026, 6, 1, 13, tzinfo=UTC), tick=False) as clock,
        override_settings(METRICS_TOKEN="for-monitors", WEBHOOK_ORIGINS=["https://cad.example"]),
        transaction.atomic(),
    ):
        yield world.build(clock.shift)
        transaction.set_rollback(True)
