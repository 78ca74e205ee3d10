"""Mail about an account. It goes by the outbox, so a slow mail server holds up no page."""

from uuid import uuid4

from django.db import transaction

from notifications.api import post_letter


def post(to: str, subject: str, body: str) -> None:
    with transaction.atomic():
        post_letter(f"account:{uuid4()}", to=[to], subject=subject, body=body)
