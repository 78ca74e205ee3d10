"""The part of the event log that managers read: who signed in, changed a role or took data."""

from django.db.models import Q, QuerySet

from diversion.directory.models import Agency, Hospital
from diversion.ledger.models import Event
from diversion.policy.vocabulary import Term


class Topic(Term):
    ACCOUNTS = "accounts", "Sign-ins and accounts"
    ROLES = "roles", "People and roles"
    DATA = "data", "Exports and imports"
    SETTINGS = "settings", "Settings and the rest"


# What precedes the dot in an event's kind.
_SUBJECTS = {
    Topic.ACCOUNTS: ("account",),
    Topic.ROLES: ("person", "role", "shift"),
    Topic.DATA: ("export", "import"),
}
# These belong to the history, which an operator may not read.
_CLINICAL = ("diversion", "duty", "category", "notice", "visit")


def activity_at(place: Agency | Hospital, topic: str = "") -> QuerySet[Event]:
    """Newest first. An agency's log includes its hospitals'."""
    here = Q(agency_id=place.pk) if isinstance(place, Agency) else Q(hospital_id=place.pk)
    events = Event.objects.filter(here, diversion_id=None).exclude(_about(*_CLINICAL))
    if topic == Topic.SETTINGS:
        events = events.exclude(_about(*(name for each in _SUBJECTS.values() for name in each)))
    elif topic:
        events = events.filter(_about(*_SUBJECTS[Topic(topic)]))
    return events.order_by("-seq")


def _about(*subjects: str) -> Q:
    return Q(*(("kind__startswith", f"{subject}.") for subject in subjects), _connector=Q.OR)
