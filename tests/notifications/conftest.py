import pytest


@pytest.fixture(autouse=True)
def _inline(settings):
    settings.NOTIFICATIONS_INLINE = True
