"""The ways out of the portal."""

from .base import Transport
from .email import Email


def transport_for(lane: str) -> Transport:
    return Email()
