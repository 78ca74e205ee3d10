import pytest

from tests.notifications.fixtures import inline, smtp, wait  # noqa: F401

from .steps import internal_disaster


@pytest.fixture
def desert(db):
    return internal_disaster()
