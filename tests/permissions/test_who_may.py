"""Every address, by GET and POST, as everyone, against the table."""

from urllib.parse import urlsplit

import pytest
from django.urls import URLResolver, get_resolver, resolve

from tests import cast

from .people import (
    ANONYMOUS,
    ANYONE,
    CONFIDED,
    NOBODY,
    OPERATOR,
    OTHER_AGENCY,
    OTHER_HOSPITAL,
    SIGNERS,
    STAFF_ANYWHERE,
)
from .table import TABLE
from .world import CONFIDENCE, HOSPITAL_NAME

pytestmark = [
    pytest.mark.django_db,
    pytest.mark.sqlite,
]

NO_SUCH_ID = 987_654_321
SIGNERS_NAMES = [cast.NAMES[role] for role in sorted(SIGNERS)]


def routes(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern).removeprefix("^")
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, route)
        else:
            yield route, pattern.name


def test_the_table_has_every_url_and_none_that_is_gone(visitors):
    matches = [resolve(urlsplit(visitors["signed_out"].address(row)).path) for row in TABLE]
    listed = {(match.route, match.url_name) for match in matches}
    assert listed == set(routes(get_resolver().url_patterns))


@pytest.mark.parametrize("row", TABLE, ids=str)
def test_each_person_can_do_what_the_table_says_and_no_more(visitors, row):
    assert visitors.keys() == ANYONE
    pages = {name: visitor.open(row) for name, visitor in visitors.items()}
    # Everyone sends the form that works for those who may, so only who they are can stop them.
    hidden = pages[min(row.post)].hidden_fields if row.post else {}
    posts = {name: visitor.send(row, hidden=hidden) for name, visitor in visitors.items()}
    answers = [*pages.items(), *posts.items()]

    shown = {name for name, page in pages.items() if is_shown(row, name, page)}
    acted = {name for name, answer in posts.items() if answer.changed}
    faults = {
        "server error": {name for name, answer in answers if answer.status >= 500},
        "shown, but may not be": shown - row.get,
        "not shown": row.get - shown,
        "GET changed something": {name for name, page in pages.items() if page.changed},
        "POST worked, but may not": acted - row.post,
        "POST did nothing": row.post - acted,
        "told a confidence": {name for name, answer in answers if tells_too_much(answer, name)},
        "unlike a missing record": can_tell_it_exists(visitors, row, hidden, pages, posts),
    }
    found = [f"{fault}: {', '.join(sorted(names))}" for fault, names in faults.items() if names]
    assert not found, "\n".join(found)


def is_shown(row, name, page):
    if name in row.forwards and page.status == 302:
        return not page.location.startswith("/accounts/login/")
    return page.status == 200


def tells_too_much(answer, name):
    if name in CONFIDED:
        return False
    # The operator keeps the lists of people.
    secrets = [CONFIDENCE] if name in OPERATOR else [CONFIDENCE, *SIGNERS_NAMES]
    return any(secret in answer.text for secret in secrets)


def can_tell_it_exists(visitors, row, hidden, pages, posts):
    """The strangers whose answers differ from those at an address that picks out nothing."""
    strangers = row.strangers - ANONYMOUS
    if not strangers:
        return NOBODY
    # A page carries its reader's name, so comparing in full takes a request for each reader.
    in_full = strangers & (OTHER_HOSPITAL | OTHER_AGENCY) or {min(strangers)}
    address = visitors["signed_out"].address(row, **dict.fromkeys(row.records, NO_SUCH_ID))
    can_tell = set()
    for name in in_full:
        visitor = visitors[name]
        missing = visitor.open(row, address), visitor.send(row, address, hidden=hidden)
        for nothing, answers in zip(missing, (pages, posts), strict=True):
            can_tell |= {each for each in strangers if answers[each].status != nothing.status}
            if answers[name].appearance != nothing.appearance:
                can_tell.add(name)
    return can_tell


@pytest.mark.parametrize(
    "row", [row for row in TABLE if row.records[:1] == ["hospital"] and row.records[1:]], ids=str
)
def test_a_record_is_not_reached_through_ones_own_hospital(visitors, row):
    neighbor = visitors["other_hospital"]
    address = neighbor.address(row, hospital=neighbor.facts["other_hospital"])
    answers = neighbor.open(row, address), neighbor.send(row, address)
    assert {answer.status for answer in answers} - {405} == {404}
    assert not any(answer.changed for answer in answers)


@pytest.mark.parametrize("row", [row for row in TABLE if row.get == STAFF_ANYWHERE], ids=str)
def test_a_filter_does_not_reach_another_hospital(visitors, row):
    neighbor = visitors["other_hospital"]
    address = f"{urlsplit(row.path).path}?hospital={neighbor.facts['hospital']}"
    for answer in (neighbor.open(row, address), neighbor.send(row, address)):
        assert HOSPITAL_NAME not in answer.text
        assert not tells_too_much(answer, "other_hospital")


def test_the_hospital_is_shown_what_outsiders_are_not(visitors):
    nurse = visitors["charge_nurse"]
    page = nurse.get(f"/history/{nurse.facts['disaster']}/")
    assert CONFIDENCE in page.text
    assert cast.NAMES["administrator"] in page.text
