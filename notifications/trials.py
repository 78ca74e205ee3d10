"""Test messages. They go through the outbox like any other, so one that arrives proves the path."""

from datetime import timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from .addressing import address
from .models import Delivery, Post, Webhook

# Makes a double click one message, and keeps the button from flooding a stranger's phone.
PAUSE = timedelta(seconds=30)


def key_for(person_id: int) -> str:
    return f"test:person:{person_id}"


@transaction.atomic
def try_channels(person_id: int) -> bool:
    """False if one was sent too recently."""
    if post := _test_post(key_for(person_id), reverse("notifications:channels")):
        address([(post, {person_id})], post.at)
    return post is not None


@transaction.atomic
def try_webhook(webhook: Webhook) -> bool:
    """False if one was sent too recently. A webhook that was switched off comes back on."""
    if post := _test_post(webhook.test_key, ""):
        Webhook.objects.filter(pk=webhook.pk).update(gone=False)
        Delivery.objects.create(post=post, lane=webhook.lane, address=webhook.url, due_at=post.at)
    return post is not None


def _test_post(key: str, path: str) -> Post | None:
    now = timezone.now()
    if Post.objects.filter(key=key, at__gt=now - PAUSE).exists():
        return None
    return Post.objects.create(
        key=key,
        kind=Post.Kind.TEST,
        subject="Test message from the Diversion Portal",
        body="This is only a test. Reminders can reach you here, and there is nothing to do.",
        path=path,
        at=now,
    )
