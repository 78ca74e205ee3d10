"""What time alone does: lapses, planned starts, expiries, and the duties of long diversions.

The sweep, every act and every page that shows a status call this first, and each change is
dated to the moment at which it fell due. So a status is right even when no worker runs.
"""

from datetime import datetime

from django.db.models import Min
from django.utils import timezone

from diversion.ledger import log
from diversion.policy.refusal import Refusal

from . import lifecycle
from .models import Diversion
from .states import State


def next_wake() -> datetime | None:
    return Diversion.objects.filter(wake_at__isnull=False).aggregate(at=Min("wake_at"))["at"]


def catch_up() -> None:
    if _is_owed(timezone.now()):
        with log.exclusive() as now:
            run_until(now)


def run_until(now: datetime) -> None:
    """Apply everything due, oldest first. Call it inside `log.exclusive()`."""
    while _is_owed(now):
        # "active" sorts first, so at one instant an expiry makes room for a start.
        diversion = Diversion.objects.filter(wake_at__lte=now).earliest("wake_at", "state", "pk")
        _wake(diversion, diversion.wake_at or now)


def _is_owed(now: datetime) -> bool:
    return Diversion.objects.filter(wake_at__isnull=False, wake_at__lte=now).exists()


def _wake(diversion: Diversion, at: datetime) -> None:
    if diversion.state == State.PENDING:
        lifecycle.close(diversion, State.LAPSED, at, actor=None, note="It was not signed in time.")
    elif diversion.state == State.SCHEDULED:
        _start_as_planned(diversion, at)
    elif diversion.expires_at and diversion.expires_at <= at:
        lifecycle.expire(diversion, at)
    else:
        lifecycle.set_alarm(diversion, at)


def _start_as_planned(diversion: Diversion, at: datetime) -> None:
    running = diversion.siblings().running().first()
    if running and running.expires_at:
        lifecycle.postpone(diversion, running.expires_at)
        return
    if running:
        note = "The hospital was already on this diversion, which goes on."
        lifecycle.close(diversion, State.LAPSED, at, actor=None, note=note)
        return
    try:
        lifecycle.check_limits(diversion, at)
    except Refusal as refusal:
        lifecycle.close(diversion, State.LAPSED, at, actor=None, note=str(refusal))
    else:
        lifecycle.start(diversion, at, actor=None)
