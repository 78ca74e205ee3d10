import pytest
from django.test import Client

from tests.workflow_pages import steps


@pytest.fixture
def at(db):
    """A browser that is signed in as the person."""

    def signed_in_as(person):
        client = Client()
        client.force_login(person)
        return client

    return signed_in_as


@pytest.fixture
def los_angeles(db):
    return steps.los_angeles_and_hospital()
