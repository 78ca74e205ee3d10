"""One pass over everything that has come due. Any number may run at once."""

from django.conf import settings

from . import announcements, couriers, ladders, letters, outbox, watchdog


def sweep() -> None:
    try:
        # A batch of each in turn, so that neither waits for the other's backlog.
        while ladders.climb() | announcements.fan_out():
            if not settings.NOTIFICATIONS_INLINE:
                _send()
    finally:
        # Whatever broke above, what is already in the outbox can still go.
        _send()
    letters.report_letters()
    watchdog.note_sweep()


def _send() -> None:
    for lane in outbox.lanes_due():
        if settings.NOTIFICATIONS_INLINE:
            couriers.carry(lane)
        else:
            couriers.dispatch(lane)
