"""Mail about an account. It goes by the outbox, so a slow mail server holds up no page."""

from typing import Any
from uuid import uuid4

from django.db import transaction
from django.dispatch import receiver

from notifications.api import letter_delivered, letter_failed, post_letter
from notifications.models import Post

_KEY_PREFIX = "account:"


def post(to: str, subject: str, body: str) -> None:
    with transaction.atomic():
        post_letter(f"{_KEY_PREFIX}{uuid4()}", to=[to], subject=subject, body=body)


@receiver([letter_delivered, letter_failed])
def erase_body(key: str, **_: Any) -> None:
    """A link that opens an account must not linger in the database and its backups."""
    if key.startswith(_KEY_PREFIX):
        Post.objects.filter(key=key).update(body="")
