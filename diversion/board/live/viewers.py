"""Who is behind each open stream, read for many streams at once."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from django.contrib.auth import HASH_SESSION_KEY, SESSION_KEY
from django.contrib.sessions.models import Session
from django.utils import timezone
from django.utils.crypto import constant_time_compare

from diversion.board import status
from diversion.board.models import Display
from diversion.board.reach import HOME_AGENCY_ID
from diversion.directory.access import Access, Holding
from diversion.directory.models import Grant, Person
from diversion.policy.vocabulary import Role


class Credential(NamedTuple):
    session_key: str = ""
    display_digest: str = ""


@dataclass(frozen=True, slots=True)
class Viewer:
    # Agencies whose boards they may see.
    boards: frozenset[int]
    # Organizations of whose private business they may hear.
    confidants: frozenset[int] = frozenset()


def identify(credentials: Collection[Credential]) -> dict[Credential, Viewer]:
    """The viewer behind each credential that is still good."""
    digests = {c.display_digest for c in credentials if c.display_digest}
    displays = Display.objects.working().filter(digest__in=digests)
    viewers = {
        Credential(display_digest=digest): Viewer(frozenset({agency_id}))
        for digest, agency_id in displays.values_list("digest", "agency_id")
    }
    people = _signed_in({c.session_key for c in credentials if c.session_key})
    if people:
        boards = status.now()
        accesses = _accesses({person.pk for person in people.values()})
        for session_key, person in people.items():
            access = accesses[person.pk]
            visible = boards if person.is_operator else boards.around(access.home_agency_ids)
            viewers[Credential(session_key)] = Viewer(
                frozenset(board.pk for board in visible), access.where(set(Role) - {Role.VIEWER})
            )
    return viewers


def _signed_in(session_keys: set[str]) -> dict[str, Person]:
    """What `django.contrib.auth.get_user` decides for one session, in two queries for all."""
    sessions = Session.objects.filter(pk__in=session_keys, expire_date__gt=timezone.now())
    contents = {session.pk: session.get_decoded() for session in sessions}
    ids = {content[SESSION_KEY] for content in contents.values() if SESSION_KEY in content}
    people = {str(p.pk): p for p in Person.objects.filter(pk__in=ids, is_active=True)}
    return {
        session_key: person
        for session_key, content in contents.items()
        if (person := people.get(content.get(SESSION_KEY, "")))
        and constant_time_compare(content.get(HASH_SESSION_KEY, ""), person.get_session_auth_hash())
    }


def _accesses(person_ids: set[int]) -> dict[int, Access]:
    rows = Grant.objects.filter(person__in=person_ids).values_list(
        "person_id", "role", "organization_id", HOME_AGENCY_ID
    )
    holdings = defaultdict(list)
    for person_id, role, organization_id, agency_id in rows:
        holdings[person_id].append(Holding(Role(role), organization_id, agency_id, title=""))
    return {person_id: Access(tuple(holdings[person_id])) for person_id in person_ids}
