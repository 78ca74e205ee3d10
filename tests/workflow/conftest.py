from datetime import UTC, datetime, timedelta

import pytest

from tests import cast


@pytest.fixture
def wait(time_machine):
    """Stops the clock, and moves it on by a length of time. No sweep runs."""
    time_machine.move_to(datetime(2026, 6, 1, 16, tzinfo=UTC), tick=False)
    return lambda **length: time_machine.shift(timedelta(**length))


@pytest.fixture
def los_angeles(db, wait):
    return cast.staffed_agency("los-angeles")


@pytest.fixture
def harbor(los_angeles):
    return cast.staffed_hospital(los_angeles.agency, "Sample Harbor Hospital", ["stemi", "trauma"])
