"""Email, over one connection for as long as a courier has mail to carry."""

import smtplib
from collections.abc import Sequence
from contextlib import suppress
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend

from notifications.models import Delivery, Post

from .base import Failure, Transport, one_line


class NoMailServer(BaseEmailBackend):
    """Stands in until EMAIL_URL is set, so that mail fails visibly instead of vanishing."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        if self.fail_silently:
            return 0
        raise smtplib.SMTPException("none is set up; the operator sets EMAIL_URL")


class Email(Transport):
    def __init__(self) -> None:
        self._backend = get_connection()

    def send(self, delivery: Delivery) -> None:
        message = _compose(delivery)
        try:
            self._backend.open()
            self._backend.send_messages([message])
        except smtplib.SMTPRecipientsRefused as error:
            raise self._refused("address", *next(iter(error.recipients.values()))) from error
        except smtplib.SMTPDataError as error:
            raise self._refused("message", error.smtp_code, error.smtp_error) from error
        except OSError as error:
            self.close()
            raise Failure(f"The mail server is not working: {error}", outage=True) from error
        except ValueError as error:
            raise Failure("This is not an email address", final=True) from error

    def _refused(self, what: str, code: int, reply: bytes | str) -> Failure:
        # Some refusals also hang up, so the next message starts on a new connection.
        self.close()
        text = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
        # RFC 5321, 4.2.1: a 4xx reply may pass, and a 5xx reply will not.
        return Failure(f"The mail server refused the {what}: {code} {text}", final=code >= 500)

    def close(self) -> None:
        with suppress(OSError):
            self._backend.close()


def _compose(delivery: Delivery) -> EmailMessage:
    post = delivery.post
    message = EmailMessage(
        subject=one_line(post.subject),
        body="\n\n".join(filter(None, [post.body or post.subject, post.link])),
        to=[delivery.address],
        headers={
            "Message-ID": f"<{delivery.uid}@{urlsplit(settings.BASE_URL).hostname}>",
            # RFC 3834: asks for no out-of-office replies.
            "Auto-Submitted": "auto-generated",
        },
    )
    if post.urgent:
        message.extra_headers["Importance"] = "high"
    if post.kind == Post.Kind.LETTER:
        for each in post.enclosures.order_by("pk"):
            message.attach(one_line(each.name), bytes(each.content), each.content_type)
    return message
