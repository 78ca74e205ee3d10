import pytest
import time_machine
from django.utils import timezone

from diversion.directory.acts.people import add_person
from diversion.policy.vocabulary import Role


@pytest.fixture
def clock():
    with time_machine.travel(timezone.now()) as traveler:
        yield traveler


@pytest.fixture
def nurse(mercy):
    return mercy.charge_nurse


@pytest.fixture
def newcomer(mercy):
    """A physician who has been invited and has done nothing yet."""
    return add_person(
        mercy.hospital,
        [Role.ED_PHYSICIAN],
        actor=mercy.hospital_manager,
        email="nia@mercy.example",
        name="Nia O'Newcomer",
    )


@pytest.fixture
def mfa_required(mercy):
    mercy.hospital.require_mfa = True
    mercy.hospital.save()
