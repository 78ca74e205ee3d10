"""The demo's mail, which goes to a folder and never leaves the machine."""

import time
from collections.abc import Sequence
from email import message_from_bytes, policy
from email.message import EmailMessage as Letter
from pathlib import Path

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend


def folder() -> Path:
    return settings.DIVERSION_HOME / "mail"


class Backend(BaseEmailBackend):
    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        folder().mkdir(exist_ok=True)
        for message in email_messages:
            draft = folder() / f"{time.time_ns() // 100}.part"
            draft.write_bytes(message.message().as_bytes())
            draft.rename(draft.with_suffix(".eml"))
        return len(email_messages)


def numbers() -> list[int]:
    """Every letter's number, newest first."""
    return sorted((int(path.stem) for path in folder().glob("*.eml")), reverse=True)


def read(number: int) -> Letter:
    return message_from_bytes((folder() / f"{number}.eml").read_bytes(), policy=policy.default)
