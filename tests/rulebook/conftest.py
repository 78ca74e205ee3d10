import pytest

from diversion.policy.loader import shipped_sources


@pytest.fixture
def revised():
    """Riverside's policy, with no expiry and with the administrator in place of the supervisor."""
    source = shipped_sources()["riverside"].replace("expires = 2019-03-31\n", "")
    source = source.replace("Effective April 1, 2018", "Second edition")
    return source.replace('"charge_nurse", "house_supervisor"]', '"charge_nurse", "administrator"]')
