"""Whether reminders are going out. The senders write; the web process reads and judges."""

import logging
import threading
from datetime import timedelta

import requests
from django.conf import settings
from django.db.models import Min, Q
from django.utils import timezone

from .models import Delivery, Pulse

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
