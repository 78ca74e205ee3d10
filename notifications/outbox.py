"""Claiming a delivery with a lease, and marking how its try went. Sending comes in between."""

from datetime import timedelta

from django.conf import settings
from django.db import connection
from django.utils import timezone

from .channels.base import Failure
from .models import Delivery, Post

# Waits double from the first to the longest, so the last try comes after about four hours.
MAX_TRIES = 30
FIRST_WAIT = timedelta(seconds=5)
LONGEST_WAIT = timedelta(minutes=10)

# One send is several exchanges with a server, and each may take almost a whole timeout.
TIMEOUTS_IN_A_LEASE = 6

INTERRUPTED = "The sender stopped before it recorded the result"

# One statement, so that no transaction is open during a send. The ORM has no UPDATE ... RETURNING.
_CLAIM = """
    UPDATE notifications_delivery SET due_at = %s, tries = tries + 1
    WHERE id = (
        SELECT id FROM notifications_delivery WHERE lane = %s AND due_at <= %s
        ORDER BY urgent DESC, due_at, id LIMIT 1 {lock}
    )
    RETURNING *
"""


def lanes_due() -> list[str]:
    due = Delivery.objects.filter(due_at__lte=timezone.now())
    return list(due.values_list("lane", flat=True).distinct())


def claim(lane: str) -> Delivery | None:
    """Take the lane's most pressing delivery. Unless it is marked, it comes due again."""
    now = timezone.now()
    lease = timedelta(seconds=settings.SEND_TIMEOUT * TIMEOUTS_IN_A_LEASE)
    can_lock = connection.features.has_select_for_update_skip_locked
    sql = _CLAIM.format(lock="FOR UPDATE SKIP LOCKED" if can_lock else "")
    as_stored = connection.ops.adapt_datetimefield_value
    for delivery in Delivery.objects.raw(sql, [as_stored(now + lease), lane, as_stored(now)]):
        if unmarked := delivery.tries - 1 - len(delivery.failures):
            delivery.failures += [[now.isoformat(), INTERRUPTED]] * unmarked
        return delivery
    return None


def mark_sent(delivery: Delivery) -> None:
    # Whatever became of the row during the send, the message has gone.
    Delivery.objects.filter(pk=delivery.pk).update(
        state=Delivery.State.SENT,
        due_at=None,
        sent_at=timezone.now(),
        reason="",
        failures=delivery.failures,
    )


def mark_failed(delivery: Delivery, failure: Failure) -> None:
    now = timezone.now()
    # If the lease ran out, the row is another courier's by now.
    mine = Delivery.objects.filter(pk=delivery.pk, tries=delivery.tries)
    mine.update(failures=[*delivery.failures, [now.isoformat(), failure.reason]])
    # Someone is watching a test message, and wants its answer now.
    if failure.final or delivery.tries >= MAX_TRIES or delivery.post.kind == Post.Kind.TEST:
        mine.waiting().update(state=Delivery.State.FAILED, due_at=None)
    else:
        wait = max(FIRST_WAIT * 2 ** (delivery.tries - 1), failure.retry_after)
        mine.waiting().update(due_at=now + min(wait, LONGEST_WAIT))
