"""Whom a selector stands for, at the moment that a message goes out."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from django.utils import timezone

from diversion.directory.models import Agency, Grant

from .models import Subscription
from .topics import people_who_see


def resolve(selectors: Collection[str]) -> dict[str, set[int]]:
    """People's ids for each `person:ID`, `role:ORGANIZATION:ROLE` and topic in a few queries."""
    ids: dict[str, set[int]] = defaultdict(set)
    for selector in selectors:
        kind, first, *_ = selector.split(":")
        ids[kind].add(int(first))
    topics = [selector for selector in selectors if not selector.startswith(("person:", "role:"))]
    found: dict[str, set[int]] = {selector: set() for selector in selectors}
    for selector, person in (*_named(ids["person"]), *_holders(ids["role"]), *_subscribers(topics)):
        if selector in found:
            found[selector].add(person)
    return found


def _named(people: set[int]) -> Iterator[tuple[str, int]]:
    """Someone who has left, or has lost every role, is told no more."""
    grants = Grant.objects.filter(person__in=people, person__is_active=True)
    for person in grants.values_list("person", flat=True):
        yield f"person:{person}", person


def _holders(organizations: set[int]) -> Iterator[tuple[str, int]]:
    """Those on shift or on call in a role, and everyone who holds it when nobody is."""
    now = timezone.now()
    everyone, on_shift = defaultdict(list), defaultdict(list)
    grants = Grant.objects.filter(organization__in=organizations, person__is_active=True)
    for organization, role, person, until in grants.values_list(
        "organization", "role", "person", "on_shift_until"
    ):
        selector = f"role:{organization}:{role}"
        everyone[selector].append(person)
        if until and until > now:
            on_shift[selector].append(person)
    for selector, people in (everyone | on_shift).items():
        yield from ((selector, person) for person in people)


def _subscribers(topics: list[str]) -> Iterator[tuple[str, int]]:
    """A subscription lasts only while its holder may see that agency's board."""
    subscriptions = Subscription.objects.filter(topic__in=topics)
    for agency in Agency.objects.filter(pk__in=subscriptions.values("agency")):
        current = subscriptions.filter(agency=agency, person__in=people_who_see(agency))
        yield from current.values_list("topic", "person")
