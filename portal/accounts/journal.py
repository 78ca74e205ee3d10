"""Putting what happens to an account in the event log."""

import logging

from django.core.cache import cache

from diversion.directory.acts import saving
from diversion.directory.models import Organization, Person
from diversion.ledger import log

logger = logging.getLogger(__name__)

_FAILURES_APART_SECONDS = 15 * 60


def record(verb: str, summary: str, *, about: Person, actor: Person | None, **data: object) -> None:
    """Log an event in the history of each place where the person works."""
    kind = f"account.{verb}"
    with log.exclusive():
        places = Organization.objects.filter(grants__person=about).distinct()
        for place in places:
            saving.record(kind, summary, actor=actor, at=place, person=about.pk, **data)
        if not places:
            log.record(kind, summary, actor=actor, data={"person": about.pk, **data})


def record_failure(person: Person | None, what: str, address: str) -> None:
    """Note a wrong password or code. What was typed stays out: it may be a near miss."""
    logger.warning("Wrong %s for person %s from %s", what, person and person.pk, address)
    # The event log is never trimmed, so strangers must not be able to fill it.
    if person and cache.add(f"failure:{person.pk}:{what}", True, _FAILURES_APART_SECONDS):
        summary = f"Someone entered a wrong {what} for {person}"
        record("sign_in_failed", summary, about=person, actor=None, address=address)
