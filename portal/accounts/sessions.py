"""The session engine: database sessions whose `expire_date` is the idle or absolute deadline.

Whatever reads the session table, as the live stream does, therefore agrees with the pages.
"""

from datetime import UTC, datetime
from typing import Any

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone

from diversion.directory.models import Person

_BEGAN_AT = "began_at"
_ACTIVE_AT = "active_at"
# Noting every request would make each page view a write.
_NOTE_EVERY_SECONDS = 60


class SessionStore(db.SessionStore):
    def start_clock(self) -> None:
        self[_BEGAN_AT] = self[_ACTIVE_AT] = timezone.now().timestamp()

    def note_activity(self) -> None:
        now = timezone.now().timestamp()
        if now - self.get(_ACTIVE_AT, now) >= _NOTE_EVERY_SECONDS:
            self[_ACTIVE_AT] = now

    def get_expiry_date(self, **kwargs: Any) -> datetime:
        if _BEGAN_AT not in self:
            return super().get_expiry_date(**kwargs)
        began = datetime.fromtimestamp(self[_BEGAN_AT], UTC)
        if not self.get_expire_at_browser_close():
            return began + settings.OWN_DEVICE_LIFE
        active = datetime.fromtimestamp(self[_ACTIVE_AT], UTC)
        return min(active + settings.SHARED_DEVICE_IDLE, began + settings.SHARED_DEVICE_LIFE)

    @property
    def seconds_left(self) -> int:
        return int((self.get_expiry_date() - timezone.now()).total_seconds())


def end_sessions(person: Person, *, keep: str | None = None) -> None:
    """Sign a person out of every browser, except the one whose session key is `keep`."""
    live = Session.objects.filter(expire_date__gt=timezone.now())
    theirs = {s.pk for s in live.iterator() if s.get_decoded().get(SESSION_KEY) == str(person.pk)}
    Session.objects.filter(pk__in=theirs - {keep}).delete()
