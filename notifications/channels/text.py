"""Text messages, pagers and chat, through whichever service the operator gave Apprise."""

from urllib.parse import quote

from django.conf import settings

from notifications.models import Delivery, Post

from .base import Failure, Transport, one_line, release_database


class Text(Transport):
    def send(self, delivery: Delivery) -> None:
        # Slow to import, and only a process that sends texts needs it.
        from apprise import Apprise

        template = settings.APPRISE_URLS.get(delivery.lane, "")
        url = template.replace("{address}", quote(delivery.address, safe=""))
        service = Apprise.instantiate(url) if url else None
        if service is None:
            raise Failure(f"The operator's {delivery.lane.upper()}_URL is missing or not valid")
        service.socket_connect_timeout = service.socket_read_timeout = settings.SEND_TIMEOUT
        body = _wording(delivery.post, service.body_maxlen)
        release_database()
        result = Apprise(service).notify(body, timeout=2 * settings.SEND_TIMEOUT)
        if not result:
            said = " ".join(entry.message for entry in result.logs()) or "No answer in time"
            # Colleagues and the agency read the reason, and the number may be a private one.
            raise Failure(said.replace(delivery.address, "this person"))


def _wording(post: Post, limit: int) -> str:
    """The subject, never the body; and the link only whole, since half of one is no use."""
    subject = one_line(post.subject)
    linked = f"{subject} {post.link}".strip()
    return linked if len(linked) <= limit else subject[:limit]
