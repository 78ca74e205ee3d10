"""What the rest of the project calls.

Each function writes a few rows in the caller's transaction and sends nothing, so a message exists
exactly when the change that it tells of does.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import datetime, timedelta

from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection
from django.db.models import Min
from django.utils import timezone

from .letters import finished_letters
from .messages import Message, Step
from .models import Channel, Delivery, Enclosure, InboxItem, Ladder, Post
from .signals import letter_delivered, letter_failed

__all__ = [
    "Message",
    "Step",
    "announce",
    "letter_delivered",
    "letter_failed",
    "next_due",
    "post_letter",
    "remind",
    "reminded",
    "stop",
]

# Most acts run these while they hold up all others, and the ORM would take longest building them.
# The ladder goes first: deleting it waits for a sweep that is adding to the outbox from it.
# None names a partial index's condition. After a burst, a planner that still takes that index for
# empty would walk all of it.
_STOP = (
    "DELETE FROM notifications_ladder WHERE key IN ({keys})",
    """
    UPDATE notifications_delivery SET state = 'skipped', due_at = NULL, reason = 'No longer needed'
    WHERE state = 'waiting'
        AND post_id IN (SELECT id FROM notifications_post WHERE key IN ({keys}))
    """,
    """
    UPDATE notifications_inboxitem SET unread = false
    WHERE post_id IN (SELECT id FROM notifications_post WHERE key IN ({keys}))
    """,
)


def remind(
    key: str,
    steps: Sequence[Step],
    *,
    urgent: bool = False,
    repeat_every: timedelta | None = None,
    concerns: Sequence[int] = (),
) -> None:
    """Replace the key's ladder. Its last step repeats if `repeat_every` is given.

    A step that finds nobody goes at once to the next audience up, and is shown as a fault to the
    organizations in `concerns`. Urgent reminders go first and can't be muted.
    """
    steps = sorted(steps, key=lambda step: step.at)
    fields = {
        "steps": [step.to_json() for step in steps],
        "urgent": urgent,
        "repeat_every": repeat_every,
        "concerns": list(concerns),
        "climbed": 0,
        "due_at": steps[0].at if steps else None,
        "nobody_to_tell": False,
    }
    Ladder.objects.bulk_create(
        [Ladder(key=key, **fields)],
        update_conflicts=True,
        unique_fields=["key"],
        update_fields=list(fields),
    )


def stop(*keys: str) -> None:
    """Send nothing more for these keys, not even what is already in the outbox."""
    if not keys:
        return
    with connection.cursor() as cursor:
        for statement in _STOP:
            cursor.execute(statement.format(keys=", ".join(["%s"] * len(keys))), keys)


def announce(
    thread: str,
    message: Message,
    *,
    topics: Sequence[str] = (),
    audience: Sequence[str] = (),
    data: Mapping[str, object] | None = None,
) -> None:
    """Tell the topics' subscribers, the audience, and all who heard this thread before.

    Subscribers are outsiders, so the whole message must be fit for them. Webhooks get `data`.
    """
    routing = {"topics": list(topics), "audience": list(audience), "data": dict(data or {})}
    Post.objects.create(
        key=thread,
        kind=Post.Kind.ANNOUNCEMENT,
        at=timezone.now(),
        routing=json.loads(json.dumps(routing, cls=DjangoJSONEncoder)),
        pending=True,
        **asdict(message),
    )


def post_letter(
    key: str,
    *,
    to: Sequence[str],
    subject: str,
    body: str,
    attachments: Sequence[tuple[str, str, bytes]] = (),
) -> None:
    """Mail outside addresses. An attachment is its file name, content type and bytes."""
    if not to:
        raise ValueError("A letter needs a recipient.")
    now = timezone.now()
    post = Post.objects.create(
        key=key, kind=Post.Kind.LETTER, subject=subject, body=body, at=now, pending=True
    )
    Enclosure.objects.bulk_create(
        Enclosure(post=post, name=name, content_type=content_type, content=content)
        for name, content_type, content in attachments
    )
    Delivery.objects.bulk_create(
        Delivery(post=post, lane=Channel.EMAIL, address=address, due_at=now)
        for address in dict.fromkeys(to)
    )


def reminded(key: str) -> set[int]:
    """The ids of the people who have had a reminder of it."""
    items = InboxItem.objects.filter(post__key=key, post__kind=Post.Kind.REMINDER)
    return set(items.values_list("person", flat=True))


def next_due() -> datetime | None:
    """The next moment at which the sweep has work."""
    posts = Post.objects.filter(pending=True, kind=Post.Kind.ANNOUNCEMENT) | finished_letters()
    moments = (
        Ladder.objects.filter(due_at__isnull=False).aggregate(at=Min("due_at"))["at"],
        Delivery.objects.waiting().aggregate(at=Min("due_at"))["at"],
        posts.aggregate(first=Min("at"))["first"],
    )
    return min(filter(None, moments), default=None)
