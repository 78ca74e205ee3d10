"""One pass over everything that has come due. Any number may run at once."""

from django.conf import settings

from . import announcements, couriers, ladders, letters, outbox, watchdog


def sweep() -> None:
    busy = True
    while busy:
        # A batch of each in turn, so that neither waits for the other's backlog.
        busy = ladders.climb() | announcements.fan_out()
        if busy and not settings.NOTIFICATIONS_INLINE:
            _send()
    _send()
    letters.report_letters()
    watchdog.note_sweep()


def _send() -> None:
    for lane in outbox.lanes_due():
        if settings.NOTIFICATIONS_INLINE:
            couriers.carry(lane)
        else:
            couriers.dispatch(lane)
