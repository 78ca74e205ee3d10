"""Telling a letter's author how it fared."""

import logging

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from .models import Delivery, Post
from .signals import letter_delivered, letter_failed

logger = logging.getLogger(__name__)


def finished_letters() -> QuerySet[Post]:
    copies = Delivery.objects.filter(post=OuterRef("pk"))
    return Post.objects.filter(
        ~Exists(copies.waiting()) | Exists(copies.filter(state=Delivery.State.FAILED)),
        kind=Post.Kind.LETTER,
        pending=True,
    )


def report_letters() -> None:
    if not Post.objects.filter(kind=Post.Kind.LETTER, pending=True).exists():
        return
    for letter in finished_letters():
        try:
            _report(letter)
        except Exception:
            # It stays pending, so the next sweep tries again; reminders must not wait for it.
            logger.exception("Could not report on the letter %s", letter.key)


@transaction.atomic
def _report(letter: Post) -> None:
    if not Post.objects.filter(pk=letter.pk, pending=True).update(pending=False):
        return
    copies = list(letter.deliveries.order_by("pk"))
    if failed := [copy for copy in copies if copy.state == Delivery.State.FAILED]:
        reason = "; ".join(f"{copy.address}: {copy.failures[-1][1]}" for copy in failed)
        letter_failed.send(sender=Post, key=letter.key, reason=reason)
    elif all(copy.state == Delivery.State.SENT for copy in copies):
        letter_delivered.send(sender=Post, key=letter.key)
