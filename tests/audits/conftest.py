from datetime import UTC, datetime, timedelta

import pytest


@pytest.fixture(autouse=True)
def wait(time_machine):
    """Stops the clock at 09:00 on June 1 in California, and moves it on by a length of time."""
    time_machine.move_to(datetime(2026, 6, 1, 16, tzinfo=UTC), tick=False)
    return lambda **length: time_machine.shift(timedelta(**length))


@pytest.fixture
def as_(client):
    def signed_in(person):
        client.force_login(person)
        return client

    return signed_in
