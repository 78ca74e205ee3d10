"""Shared by the tests of notifications and of subscriptions."""

from datetime import timedelta

import pytest
from django.utils import timezone

from notifications import api
from notifications.sweep import sweep

from .servers import MoodySmtp, http_server


def remind(person, key="duty:1", subject="Call the duty officer", body="", **options):
    message = api.Message(subject, body, "/d")
    api.remind(key, [api.Step(timezone.now(), (f"person:{person.pk}",), message)], **options)


@pytest.fixture(autouse=True)
def inline(settings):
    settings.NOTIFICATIONS_INLINE = True


@pytest.fixture
def wait(time_machine):
    """Let minutes pass, then sweep."""
    time_machine.move_to(timezone.now(), tick=False)

    def wait(minutes=0):
        time_machine.shift(timedelta(minutes=minutes))
        sweep()

    return wait


@pytest.fixture
def smtp(settings):
    server = MoodySmtp().start()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
    yield server
    server.hangs_on = lambda address: False
    server.stop()


@pytest.fixture
def receiver(settings):
    with http_server() as server:
        settings.WEBHOOK_ORIGINS = [server.url]
        yield server
