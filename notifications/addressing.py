"""From selectors to people, and from people to their inboxes and channels."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import datetime

from django.conf import settings
from django.contrib.auth import get_user_model
from django.db.models import QuerySet
from django.utils.module_loading import import_string

from .models import Channel, Delivery, InboxItem, Post, Route


def resolve(selectors: Collection[str]) -> Mapping[str, set[int]]:
    """The ids of the people that each selector stands for at this moment."""
    return import_string(settings.NOTIFICATIONS_AUDIENCE)(selectors)


def routes_of(people: Collection[int]) -> dict[int, dict[str, Route]]:
    """Each person's routes by channel. Email is always among them."""
    routes: dict[int, dict[str, Route]] = defaultdict(dict)
    for route in Route.objects.filter(person__in=people):
        routes[route.person_id][route.channel] = route
    for person, email in get_user_model().objects.filter(pk__in=people).values_list("pk", "email"):
        default = Route(person_id=person, channel=Channel.EMAIL)
        routes[person].setdefault(Channel.EMAIL, default).address = email
    return routes


def address(posts: Sequence[tuple[Post, Collection[int]]], now: datetime) -> None:
    """Put saved posts, each of a different key, in their people's inboxes and in the outbox."""
    _replace_earlier({(post.key, person) for post, people in posts for person in people})
    routes = routes_of({person for _, people in posts for person in people})
    InboxItem.objects.bulk_create(
        InboxItem(post_id=post.pk, person_id=person) for post, people in posts for person in people
    )
    Delivery.objects.bulk_create(
        _delivery(post, route, now)
        for post, people in posts
        for person in sorted(people)
        for route in routes[person].values()
    )


def _replace_earlier(told: set[tuple[str, int]]) -> None:
    """Only the latest word on a key is sent or counts as unread: no start follows its end."""

    def earlier(rows: QuerySet[Delivery] | QuerySet[InboxItem]) -> list[int]:
        alike = rows.filter(post__key__in={key for key, _ in told})
        found = alike.values_list("pk", "post__key", "person")
        return [pk for pk, key, person in found if (key, person) in told]

    # Found by key alone: in a burst, the indexes of waiting and unread rows are the long way round.
    unsent = earlier(Delivery.objects.filter(state=Delivery.State.WAITING))
    Delivery.objects.filter(pk__in=unsent).skip("Replaced by a later message")
    InboxItem.objects.filter(pk__in=earlier(InboxItem.objects.all())).update(unread=False)


def _delivery(post: Post, route: Route, now: datetime) -> Delivery:
    delivery = Delivery(
        post_id=post.pk,
        person_id=route.person_id,
        lane=route.channel,
        address=route.address,
        urgent=post.urgent,
    )
    if route.carries(post):
        delivery.due_at = now
    else:
        delivery.state, delivery.reason = Delivery.State.SKIPPED, "Turned off by this person"
    return delivery
