from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone
from icalendar import Calendar

from diversion.workflow import acts

from .steps import fax, url


@pytest.fixture
def make_link(client, desert):
    client.force_login(desert.administrator)
    return lambda: client.post(url("calendar"), {"act": "issue"}).context["address"]


def events(link):
    return Calendar.from_ical(Client().get(link).content).walk("VEVENT")


def test_a_deadline_is_on_the_calendar_until_it_is_met(desert, make_link):
    link = make_link()
    (event,) = events(link)
    assert event["summary"] == f"Due: {desert.duty.title} ({desert.hospital})"
    assert event.start == desert.duty.due_at.replace(microsecond=0)
    assert event["uid"] == events(link)[0]["uid"]
    fax(desert.duty, desert.administrator)
    assert events(link) == []


def test_nothing_that_was_typed_is_in_the_feed(desert, make_link):
    due_at = timezone.now() + timedelta(days=9)
    reviewer = desert.county.reviewer
    acts.assign(desert.hospital, actor=reviewer, title="Typed", instructions="Typed", due_at=due_at)
    acts.reopen_duty(fax(desert.duty, desert.administrator).duty, actor=reviewer, note="Typed")
    found = events(make_link())
    assert len(found) == 2
    assert not any(word in str(found) for word in ("Typed", "Smoke", "Adaeze"))


def test_a_link_dies_when_it_is_replaced_or_turned_off(client, make_link):
    old, new = make_link(), make_link()
    assert [Client().get(link).status_code for link in (old, new)] == [404, 200]
    assert new not in client.get(url("calendar")).text
    client.post(url("calendar"), {"act": "revoke"})
    assert Client().get(new).status_code == 404


def test_a_link_follows_its_holders_roles_and_account(desert, make_link):
    link = make_link()
    desert.administrator.grants.all().delete()
    assert events(link) == []
    desert.administrator.is_active = False
    desert.administrator.save()
    assert Client().get(link).status_code == 404


@pytest.mark.parametrize("query", ["", "?key=", "?key=%00%ff"])
def test_no_other_key_works(make_link, query):
    make_link()
    assert Client().get(url("feed") + query).status_code == 404
