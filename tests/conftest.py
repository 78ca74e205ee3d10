import pytest
from django.core.management.commands import flush
from django.db import connection

from tests import cast
from tests.ledger.unguarded import drop_triggers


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


@pytest.fixture(scope="session", autouse=True)
def _flush_the_event_log_too():
    """Let Django empty the log after a transactional test. Its post_migrate guards it again."""
    handle = flush.Command.handle

    def handle_unguarded(command, **options):
        drop_triggers()
        handle(command, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(flush.Command, "handle", handle_unguarded)
        yield
