from datetime import UTC, datetime

import pytest
import time_machine

from diversion.board.status import present
from tests import cast
from tests.board.scenes import bearer


@pytest.fixture(autouse=True)
def _no_earlier_reading(monkeypatch):
    """On a stopped clock, two tests' logs can be the same though their casts are not."""
    monkeypatch.setattr(present, "_latest", None)


@pytest.fixture
def clock():
    with time_machine.travel(datetime(2026, 6, 1, 16, tzinfo=UTC), tick=False) as traveler:
        yield traveler


@pytest.fixture
def los_angeles(db):
    return cast.staffed_agency("los-angeles")


@pytest.fixture
def angel(los_angeles):
    return cast.staffed_hospital(
        los_angeles.agency, "Notional Angel Hospital", ["stemi"], latitude=34.05, longitude=-118.24
    )


@pytest.fixture
def icema(db):
    """Riverside's neighbor."""
    return cast.staffed_agency("icema")


@pytest.fixture
def desert(icema):
    return cast.staffed_hospital(
        icema.agency,
        "Mythical Desert Hospital",
        ["trauma", "stroke_primary"],
        latitude=34.07,
        longitude=-117.35,
    )


@pytest.fixture
def token(mercy):
    """Request headers with every scope, for a hospital in Riverside."""
    return bearer(mercy.hospital, mercy.hospital_manager)
