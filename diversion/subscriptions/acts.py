"""Following a board, as a person or by a webhook."""

from collections.abc import Set

from diversion.board.keys import agencies_for
from diversion.directory.acts.saving import record
from diversion.directory.authority import require_manager
from diversion.directory.models import Agency, Organization, Person
from diversion.ledger import log
from diversion.policy.refusal import Code, Refusal
from notifications.channels.webhook import is_allowed
from notifications.models import Delivery, Webhook

from .models import Subscription
from .topics import agencies_seen_from, agency_topic, topics_of


def follow(agency: Agency, topics: Set[str], *, actor: Person) -> None:
    """Replace what the actor follows on one agency's board."""
    with log.exclusive():
        if agency not in agencies_seen_from(actor.read_access().home_agency_ids):
            raise Refusal(Code.NOT_ALLOWED, f"You have no role that shows the board of {agency}.")
        labels = {topic: label for topic, label in topics_of(agency).items() if topic in topics}
        held = Subscription.objects.filter(person=actor, agency=agency)
        if set(held.values_list("topic", flat=True)) == set(labels):
            return
        held.delete()
        Subscription.objects.bulk_create(
            Subscription(person=actor, agency=agency, topic=topic) for topic in labels
        )
        summary = f"{actor} follows: {', '.join(labels.values()) or 'nothing'}"
        record("subscription.changed", summary, actor=actor, at=agency, topics=list(labels))


def add_webhook(organization: Organization, agency: Agency, url: str, *, actor: Person) -> Webhook:
    with log.exclusive():
        require_manager(actor, organization)
        if agency not in agencies_for(organization):
            message = f"{organization} does not see the board of {agency}."
            raise Refusal(Code.NOT_ALLOWED, message, field="agency")
        if not is_allowed(url):
            raise Refusal(
                Code.NOT_ALLOWED,
                "The portal is not allowed to send to that host.",
                instead="Ask whoever runs the portal to add it to WEBHOOK_HOSTS.",
                field="url",
            )
        webhook, created = Webhook.objects.get_or_create(
            organization_id=organization.pk, topic=agency_topic(agency), url=url
        )
        if created:
            summary = f"{organization} added a webhook for the board of {agency}"
            record("webhook.added", summary, actor=actor, at=organization, webhook=webhook.pk)
    return webhook


def remove_webhook(webhook: Webhook, *, actor: Person) -> None:
    with log.exclusive():
        organization = Organization.objects.get(pk=webhook.organization_id)
        require_manager(actor, organization)
        if Webhook.objects.filter(pk=webhook.pk).delete()[0]:
            Delivery.objects.filter(lane=webhook.lane).skip("The webhook was removed")
            summary = f"{organization} removed a webhook"
            record("webhook.removed", summary, actor=actor, at=organization, webhook=webhook.pk)
