import pytest
from django.db import connection

from tests import cast


def pytest_collection_modifyitems(config, items):
    if connection.vendor != "postgresql":
        for item in items:
            if item.get_closest_marker("postgres"):
                item.add_marker(pytest.mark.skip(reason="runs in the PostgreSQL pass"))


@pytest.fixture
def riverside(db):
    return cast.staffed_agency("riverside")


@pytest.fixture
def mercy(riverside):
    """A stroke and trauma center in Riverside."""
    return cast.staffed_hospital(
        riverside.agency, "Imaginary Mercy Hospital", ["stroke_primary", "trauma"]
    )


@pytest.fixture
def valley(riverside):
    """Another hospital under the same agency."""
    return cast.staffed_hospital(riverside.agency, "Fictional Valley Hospital", ["stroke_primary"])


@pytest.fixture
def alameda(db):
    """Another agency."""
    return cast.staffed_agency("alameda")


@pytest.fixture
def bayside(alameda):
    """A hospital under that other agency."""
    return cast.staffed_hospital(
        alameda.agency, "Pretend Bayside Hospital", ["trauma"], latitude=37.8, longitude=-122.23
    )
