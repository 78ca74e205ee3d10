from datetime import timedelta

import pytest
import standardwebhooks
from django.urls import reverse
from django.utils import timezone

from diversion.subscriptions import acts
from notifications import api
from notifications.models import Delivery, Webhook
from tests.notifications.servers import http_server


@pytest.fixture
def webhook(riverside, receiver):
    return acts.add_webhook(
        riverside.provider,
        riverside.agency,
        f"{receiver.url}/cad",
        actor=riverside.provider_supervisor,
    )


@pytest.fixture
def supervisor(client, riverside):
    client.force_login(riverside.provider_supervisor)
    return client


def announce(webhook):
    data = {"type": "diversion.started", "category": "ed"}
    api.announce("episode:1", api.Message("Started"), topics=[webhook.topic], data=data)


def page_of(riverside):
    return reverse("subscriptions:webhooks", args=[riverside.provider.pk])


def test_a_change_arrives_signed(webhook, receiver, wait):
    announce(webhook)
    wait()
    (request,) = receiver.requests
    assert standardwebhooks.Webhook(webhook.secret).verify(request.body, request.headers) == {
        "type": "diversion.started",
        "timestamp": timezone.now().isoformat(),
        "data": {"category": "ed", "summary": "Started"},
    }


def test_a_retry_waits_as_asked_and_keeps_its_id(webhook, receiver, wait):
    receiver.status, receiver.headers = 429, {"Retry-After": "120"}
    announce(webhook)
    wait()
    assert api.next_due() == timezone.now() + timedelta(minutes=2)
    receiver.status = 204
    wait(2)
    first, second = receiver.requests
    assert first.headers["webhook-id"] == second.headers["webhook-id"]
    assert api.next_due() is None


def test_a_redirect_is_not_followed(webhook, receiver, wait):
    with http_server() as elsewhere:
        receiver.status, receiver.headers = 307, {"Location": elsewhere.url}
        announce(webhook)
        wait()
        assert elsewhere.requests == []
    assert Delivery.objects.get().failures[0][1] == "The receiver answered 307"


def test_a_receiver_that_hangs_times_out(webhook, receiver, wait, settings):
    settings.SEND_TIMEOUT = 0.2
    receiver.awake.clear()
    announce(webhook)
    wait()
    assert Delivery.objects.get().failures[0][1] == "The receiver did not answer in time"


def test_gone_switches_it_off_until_a_test(webhook, receiver, wait, supervisor, riverside):
    receiver.status = 410
    for _ in range(2):
        announce(webhook)
        wait(1)
    assert len(receiver.requests) == 1
    assert "Switched off" in supervisor.get(page_of(riverside)).text
    receiver.status = 200
    supervisor.post(reverse("subscriptions:try_webhook", args=[webhook.pk]))
    announce(webhook)
    wait()
    assert len(receiver.requests) == 3


def test_a_host_that_is_no_longer_allowed_gets_nothing(webhook, receiver, wait, settings):
    settings.WEBHOOK_ORIGINS = []
    announce(webhook)
    wait()
    assert receiver.requests == []
    assert Delivery.objects.get().state == "failed"


def test_only_an_allowed_host_may_be_added(supervisor, riverside, receiver):
    with http_server() as other:
        for url in (other.url, f"{receiver.url}@127.0.0.1:{other.server_port}/"):
            page = supervisor.post(page_of(riverside), {"url": url, "agency": "riverside"})
            assert "not allowed to send to that host" in page.text
    for _ in range(2):
        supervisor.post(page_of(riverside), {"url": receiver.url, "agency": "riverside"})
    assert Webhook.objects.get().url == receiver.url


def test_removing_it_stops_its_retries(webhook, receiver, wait, supervisor):
    receiver.status = 500
    announce(webhook)
    wait()
    supervisor.post(reverse("subscriptions:remove_webhook", args=[webhook.pk]))
    wait(5)
    assert len(receiver.requests) == 1
    assert not Webhook.objects.exists()


def test_another_organization_cannot_see_or_touch_it(client, webhook, riverside, mercy):
    client.force_login(mercy.hospital_manager)
    assert client.get(page_of(riverside)).status_code == 404
    for name in ("try_webhook", "remove_webhook"):
        assert client.post(reverse(f"subscriptions:{name}", args=[webhook.pk])).status_code == 404
