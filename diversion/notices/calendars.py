"""A person's deadlines as a calendar feed, and the private link that reaches it."""

import hashlib
import secrets
from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.utils import timezone
from icalendar import Alarm, Calendar, Event, vDuration

from diversion.directory.models import Person
from diversion.ledger import log
from diversion.workflow.models import Duty
from diversion.workflow.permissions import may_complete

from .models import CalendarLink

REFRESH = timedelta(hours=1)
WARNING = timedelta(days=1)
# A calendar draws nothing useful for an event with no length.
LENGTH = timedelta(minutes=15)


def issue_link(*, actor: Person) -> str:
    """The secret of a new link, which is kept nowhere. Any earlier link stops working."""
    secret = secrets.token_urlsafe(32)
    with log.exclusive() as now:
        fields = {"digest": _digest(secret), "issued_at": now}
        CalendarLink.objects.update_or_create(person=actor, defaults=fields)
        log.record("account.calendar_issued", "Made a calendar link", actor=actor)
    return secret


def revoke_link(*, actor: Person) -> None:
    with log.exclusive():
        deleted, _ = CalendarLink.objects.filter(person=actor).delete()
        if deleted:
            log.record("account.calendar_revoked", "Turned off a calendar link", actor=actor)


def holder_of(secret: str) -> Person | None:
    links = CalendarLink.objects.filter(digest=_digest(secret), person__is_active=True)
    link = links.select_related("person").first()
    return link.person if link else None


def deadlines(person: Person) -> list[Duty]:
    """Calendars refresh far too slowly for what is due at once, so that is left out."""
    owed = Duty.objects.open().confided_to(person).filter(urgent=False)
    return [
        duty
        for duty in owed.select_related("hospital", "agency").order_by("due_at", "pk")
        if may_complete(person, duty) or person.access.holds(duty.hospital_id, duty.owners)
    ]


def feed(person: Person) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//Diversion Portal//Deadlines//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", "Diversion deadlines")
    calendar.add("refresh-interval", vDuration(REFRESH), parameters={"VALUE": "DURATION"})
    for duty in deadlines(person):
        calendar.add_component(_event(duty))
    return calendar.to_ical()


def _event(duty: Duty) -> Event:
    # Outside services fetch and keep the feed. A follow-up's title is typed, so it stays here.
    title = "A follow-up for the EMS agency" if duty.is_follow_up else duty.title
    summary = f"Due: {title} ({duty.hospital})"
    link = settings.BASE_URL + duty.get_absolute_url()
    event = Event()
    event.add("uid", f"duty-{duty.pk}@{urlsplit(settings.BASE_URL).hostname}")
    event.add("dtstamp", timezone.now())
    event.add("dtstart", duty.due_at)
    event.add("duration", LENGTH)
    event.add("summary", summary)
    event.add("description", link)
    event.add("url", link)
    event.add("transp", "TRANSPARENT")
    alarm = Alarm()
    alarm.add("action", "DISPLAY")
    alarm.add("description", summary)
    alarm.add("trigger", -WARNING)
    event.add_component(alarm)
    return event


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
