"""The one interface that every channel has."""

from abc import ABC, abstractmethod
from datetime import timedelta

from django.db import connection

from notifications.models import Delivery


class Failure(Exception):
    """A send that did not work, in words for the people who read a duty's record.

    A `final` one is not tried again. An `outage` is the server's fault, not this address's.
    """

    def __init__(
        self,
        reason: str,
        *,
        final: bool = False,
        outage: bool = False,
        retry_after: timedelta = timedelta(0),
    ) -> None:
        # It may quote a server, which can answer anything at all.
        self.reason = one_line(reason)[:300]
        self.final = final
        self.outage = outage
        self.retry_after = retry_after
        super().__init__(self.reason)


class Transport(ABC):
    @abstractmethod
    def send(self, delivery: Delivery) -> None:
        """Hand the delivery to its service, or raise Failure."""

    def close(self) -> None:  # noqa: B027 - most keep no connection
        """Let go of any connection that was kept between sends."""


def release_database() -> None:
    """Give the connection back before a slow call, so that hung lanes can't empty the pool."""
    if not connection.in_atomic_block:
        connection.close()


def one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())
