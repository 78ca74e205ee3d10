"""Claiming a delivery with a lease, and marking how its try went. Sending comes in between."""

import json
from collections.abc import Iterator
from datetime import datetime, timedelta

from django.conf import settings
from django.db import connection
from django.utils import timezone

from .channels.base import Failure
from .models import Delivery, Post

# The wait between tries doubles from the first to the longest.
FIRST_WAIT = timedelta(seconds=5)
LONGEST_WAIT = timedelta(minutes=10)
# So that an urgent reminder goes soon after a server comes back.
LONGEST_URGENT_WAIT_IN_AN_OUTAGE = timedelta(minutes=1)
GIVE_UP_AFTER = timedelta(hours=6)

# One send is several exchanges with a server, and each may take almost a whole timeout.
TIMEOUTS_IN_A_LEASE = 6

INTERRUPTED = "The sender stopped before it recorded the result"

# These two run for every message, and through the ORM they cost more than sending it.
_CLAIM = """
    UPDATE notifications_delivery SET due_at = %s, tries = tries + 1
    WHERE id = (
        SELECT id FROM notifications_delivery WHERE lane = %s AND due_at <= %s
        ORDER BY urgent DESC, due_at, id LIMIT 1 {lock}
    )
    RETURNING id, post_id, address, tries, failures
"""
_MARK_SENT = """
    UPDATE notifications_delivery
    SET state = 'sent', due_at = NULL, reason = '', sent_at = %s, failures = %s
    WHERE id = %s
"""
_POSTS_READ_AHEAD = 50


def lanes_due() -> list[str]:
    due = Delivery.objects.filter(due_at__lte=timezone.now())
    return list(due.values_list("lane", flat=True).distinct())


def claims(lane: str) -> Iterator[Delivery]:
    """The lane's deliveries, most pressing first. One that is never marked comes due again.

    Each is claimed only when it is asked for, so none is sent after it was stopped, and none waits
    behind a slow one that the same courier holds.
    """
    posts: dict[int, Post] = {}
    while delivery := _claim(lane):
        if delivery.post_id not in posts:
            following = Post.objects.filter(pk__gte=delivery.post_id).order_by("pk")
            posts = {post.pk: post for post in following[:_POSTS_READ_AHEAD]}
        delivery.post = posts[delivery.post_id]
        yield delivery


def _claim(lane: str) -> Delivery | None:
    now = timezone.now()
    lease = timedelta(seconds=settings.SEND_TIMEOUT * TIMEOUTS_IN_A_LEASE)
    can_lock = connection.features.has_select_for_update_skip_locked
    sql = _CLAIM.format(lock="FOR UPDATE SKIP LOCKED" if can_lock else "")
    with connection.cursor() as cursor:
        cursor.execute(sql, [_stored(now + lease), lane, _stored(now)])
        rows = cursor.fetchall()
    if not rows:
        return None
    pk, post_id, address, tries, recorded = rows[0]
    failures = json.loads(recorded)
    failures += [[now.isoformat(), INTERRUPTED]] * (tries - 1 - len(failures))
    return Delivery(
        id=pk, post_id=post_id, lane=lane, address=address, tries=tries, failures=failures
    )


def _stored(moment: datetime) -> str | None:
    return connection.ops.adapt_datetimefield_value(moment)


def mark_sent(delivery: Delivery) -> None:
    # Whatever became of the row during the send, the message has gone.
    values = [_stored(timezone.now()), json.dumps(delivery.failures), delivery.pk]
    with connection.cursor() as cursor:
        cursor.execute(_MARK_SENT, values)


def mark_failed(delivery: Delivery, failure: Failure) -> None:
    now = timezone.now()
    # If the lease ran out, the row is another courier's by now.
    mine = Delivery.objects.filter(pk=delivery.pk, tries=delivery.tries)
    mine.update(failures=[*delivery.failures, [now.isoformat(), failure.reason]])
    if due_at := _next_try(delivery, failure, now):
        mine.waiting().update(due_at=due_at)
    else:
        mine.waiting().update(state=Delivery.State.FAILED, due_at=None)


def _next_try(delivery: Delivery, failure: Failure, now: datetime) -> datetime | None:
    failing_since = delivery.failed_tries[0][0] if delivery.failures else now
    # Someone is watching a test message, and wants its answer now.
    if failure.final or delivery.post.kind == Post.Kind.TEST or now - failing_since > GIVE_UP_AFTER:
        return None
    is_pressing = failure.outage and delivery.post.urgent
    longest = LONGEST_URGENT_WAIT_IN_AN_OUTAGE if is_pressing else LONGEST_WAIT
    doubled = FIRST_WAIT * 2 ** min(delivery.tries - 1, 10)
    return now + min(max(doubled, failure.retry_after), longest)
