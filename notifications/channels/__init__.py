"""The ways out of the portal."""

from notifications.models import Channel

from .base import Transport
from .email import Email
from .text import Text
from .webhook import SignedWebhook


def transport_for(lane: str) -> Transport:
    match lane.partition(":"):
        case Channel.EMAIL, _, _:
            return Email()
        case Channel.WEBHOOK, _, webhook_id:
            return SignedWebhook(int(webhook_id))
        case _:
            return Text()
