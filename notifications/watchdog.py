"""Whether reminders are going out. The senders write; the web process reads and judges."""

import logging
import threading
from collections.abc import Set
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import requests
from django.conf import settings
from django.db.models import Min, Q
from django.utils import timezone

from .messages import Message, Step
from .models import Delivery, Ladder, Pulse

logger = logging.getLogger(__name__)

LATE_AFTER = timedelta(seconds=60)
HEARTBEAT_EVERY = timedelta(seconds=30)


def note_sweep() -> None:
    now = timezone.now()
    if not Pulse.objects.update(swept_at=now):
        Pulse.objects.get_or_create(pk=1, defaults={"swept_at": now})
    if settings.HEARTBEAT_URL and not settings.NOTIFICATIONS_INLINE:
        owed = Pulse.objects.filter(Q(pinged_at=None) | Q(pinged_at__lte=now - HEARTBEAT_EVERY))
        if owed.update(pinged_at=now):
            threading.Thread(target=_ping, args=[settings.HEARTBEAT_URL], daemon=True).start()


def _ping(url: str) -> None:
    try:
        requests.get(url, timeout=settings.SEND_TIMEOUT).raise_for_status()
    except requests.RequestException as error:
        # The error's own text holds the address, which is the monitor's secret.
        logger.warning("HEARTBEAT_URL could not be reached (%s)", type(error).__name__)


def note_mail_server(*, down: bool) -> None:
    if down:
        Pulse.objects.get_or_create(pk=1)
    changed = Pulse.objects.filter(mail_down_since__isnull=down)
    changed.update(mail_down_since=timezone.now() if down else None)


@dataclass(frozen=True)
class Health:
    """What every page tells the person who is signed in."""

    swept_at: datetime | None
    mail_down_since: datetime | None
    any_faults: bool
    unread: int

    @property
    def is_late(self) -> bool:
        return self.swept_at is None or timezone.now() - self.swept_at > LATE_AFTER

    @property
    def is_mail_down(self) -> bool:
        since = self.mail_down_since
        return since is not None and timezone.now() - since > LATE_AFTER


# Every page runs this, and building it with the ORM would cost more than running it.
_HEALTH = """
    SELECT 1 AS id, pulse.swept_at, pulse.mail_down_since,
        EXISTS (
            SELECT 1 FROM notifications_delivery WHERE lane = 'email' AND due_at IS NOT NULL
        ) AS any_mail,
        EXISTS (SELECT 1 FROM notifications_ladder WHERE nobody_to_tell) AS any_faults,
        (SELECT COUNT(*) FROM (
            SELECT 1 FROM notifications_inboxitem WHERE person_id = %s AND unread LIMIT 100
        ) AS items) AS unread
    FROM (SELECT 1) AS anchor LEFT JOIN notifications_pulse AS pulse ON pulse.id = 1
"""


def health_for(person_id: int) -> Health:
    row: Any = Pulse.objects.raw(_HEALTH, [person_id])[0]
    # With no mail waiting nobody is trying the server, so it may have come back unnoticed.
    mail_down_since = row.mail_down_since if row.any_mail else None
    return Health(row.swept_at, mail_down_since, bool(row.any_faults), row.unread)


def faults_at(organization_ids: Set[int]) -> list[Message]:
    """The current reminders that found nobody to tell, and that concern these organizations."""
    return [
        Step.from_json(ladder.steps[ladder.climbed - 1]).message
        for ladder in Ladder.objects.filter(nobody_to_tell=True).order_by("-pk")
        if not organization_ids.isdisjoint(ladder.concerns)
    ]


def sweep_age() -> timedelta | None:
    """How long ago a sweep last finished; None if none ever has."""
    swept_at = Pulse.objects.values_list("swept_at", flat=True).first()
    return timezone.now() - swept_at if swept_at else None


def outbox_depth() -> int:
    """How many deliveries are waiting, retries included."""
    return Delivery.objects.waiting().count()


def outbox_lateness() -> timedelta:
    """How long ago the oldest waiting delivery should have gone."""
    oldest = Delivery.objects.waiting().aggregate(at=Min("post__at"))["at"]
    return timezone.now() - oldest if oldest else timedelta(0)
