"""Fanning an announcement out, so that the act behind it writes one row however many listen."""

from django.db import transaction
from django.utils import timezone

from .addressing import address, resolve
from .models import Delivery, InboxItem, Post, Webhook


def fan_out() -> bool:
    """Address the oldest announcement that is waiting. False if there was none."""
    waiting = Post.objects.filter(kind=Post.Kind.ANNOUNCEMENT, pending=True)
    oldest = waiting.order_by("pk").first()
    if oldest is None:
        return False
    with transaction.atomic():
        # A second sweep waits here, so that an end is addressed only after its start has been.
        if waiting.filter(pk=oldest.pk).update(pending=False):
            _address(oldest)
    return True


def _address(post: Post) -> None:
    now = timezone.now()
    routing = post.routing or {}
    heard = InboxItem.objects.filter(post__key=post.key).values_list("person", flat=True)
    selectors = {*routing["topics"], *routing["audience"], *(f"person:{pk}" for pk in heard)}
    address([(post, set().union(*resolve(selectors).values()))], now)
    Delivery.objects.bulk_create(
        Delivery(post=post, lane=hook.lane, address=hook.url, due_at=now)
        for hook in Webhook.objects.filter(topic__in=routing["topics"], gone=False)
    )
