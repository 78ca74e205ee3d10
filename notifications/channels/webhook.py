"""Webhooks, signed and retried as the Standard Webhooks specification describes."""

import json
from datetime import timedelta
from http import HTTPStatus

import requests
import standardwebhooks
from django.conf import settings
from django.utils import timezone

from notifications.models import Delivery, Post, Webhook

from .base import Failure, Transport, release_database


def is_allowed(url: str) -> bool:
    # Compared as text: two URL parsers can disagree about which host an odd address names.
    return any(f"{url.lower()}/".startswith(f"{origin}/") for origin in settings.WEBHOOK_ORIGINS)


class SignedWebhook(Transport):
    def __init__(self, webhook_id: int) -> None:
        self._rows = Webhook.objects.filter(pk=webhook_id)

    def send(self, delivery: Delivery) -> None:
        webhook = self._rows.filter(gone=False).first()
        if webhook is None:
            raise Failure("The webhook was removed or switched off", final=True)
        if not is_allowed(webhook.url):
            raise Failure("The operator no longer allows this host", final=True)
        response = _post(webhook, delivery)
        code = response.status_code
        if code == HTTPStatus.GONE:
            self._rows.update(gone=True)
            raise Failure("The receiver answered 410, asking for no more", final=True)
        if not 200 <= code < 300:
            raise Failure(f"The receiver answered {code}", retry_after=_retry_after(response))


def _post(webhook: Webhook, delivery: Delivery) -> requests.Response:
    now, body = timezone.now(), _payload(delivery.post)
    headers = {
        "Content-Type": "application/json",
        "webhook-id": delivery.uid,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": standardwebhooks.Webhook(webhook.secret).sign(delivery.uid, now, body),
    }
    release_database()
    try:
        # A redirect could lead to a host that is not allowed. The answer's body is never read.
        with requests.post(
            webhook.url,
            body.encode(),
            headers=headers,
            timeout=settings.SEND_TIMEOUT,
            allow_redirects=False,
            stream=True,
        ) as response:
            return response
    except requests.Timeout as error:
        raise Failure("The receiver did not answer in time") from error
    except requests.exceptions.SSLError as error:
        raise Failure("The receiver's certificate could not be verified") from error
    except requests.RequestException as error:
        raise Failure("The receiver could not be reached") from error


def _payload(post: Post) -> str:
    data = {**(post.routing or {}).get("data", {}), "summary": post.subject}
    kind = data.pop("type", post.kind)
    return json.dumps({"type": kind, "timestamp": post.at.isoformat(), "data": data})


def _retry_after(response: requests.Response) -> timedelta:
    seconds = response.headers.get("Retry-After", "")
    return timedelta(seconds=int(seconds[:9]) if seconds.isdecimal() else 0)
