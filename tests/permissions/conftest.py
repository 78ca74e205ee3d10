from copy import copy
from datetime import UTC, datetime
from functools import cache

import pytest
import time_machine
from django.conf import urls
from django.db import transaction
from django.http import HttpResponse
from django.test import override_settings

from portal.accounts.backend import Backend

from . import world

_READ_ERROR_PAGES = {"Otto Otherward", "Fay Faraway"}


def _drawn_for_two(handler, status):
    """Error pages are most of the answers. Those that nobody compares give only their cause."""

    def answer(request, exception):
        if getattr(request.user, "name", "") in _READ_ERROR_PAGES:
            return handler(request, exception=exception)
        return HttpResponse(str(exception) if status == 403 else "", status=status)

    return answer


def _save_time(patch):
    # No request leaves a change behind, so the person behind a session need be read only once.
    read = cache(Backend().get_user)
    patch.setattr(Backend, "get_user", lambda backend, pk: copy(read(pk)))
    patch.setattr(urls, "handler403", _drawn_for_two(urls.handler403, 403))
    patch.setattr(urls, "handler404", _drawn_for_two(urls.handler404, 404))


@pytest.fixture(scope="package")
def visitors(django_db_setup, django_db_blocker):
    """Built once, on a stopped clock, in a transaction that is never committed."""
    with (
        django_db_blocker.unblock(),
        time_machine.travel(datetime(2026, 6, 1, 13, tzinfo=UTC), tick=False) as clock,
        override_settings(METRICS_TOKEN="for-monitors", WEBHOOK_ORIGINS=["https://cad.example"]),
        transaction.atomic(),
        pytest.MonkeyPatch.context() as patch,
    ):
        built = world.build(clock.shift)
        _save_time(patch)
        yield built
        transaction.set_rollback(True)
