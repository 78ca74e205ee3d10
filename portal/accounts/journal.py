"""Putting what happens to an account in the event log."""

from diversion.directory.acts import saving
from diversion.directory.models import Organization, Person
from diversion.ledger import log


def record(verb: str, summary: str, *, about: Person, actor: Person | None, **data: object) -> None:
    """Log an event in the history of each place where the person works."""
    kind = f"account.{verb}"
    with log.exclusive():
        places = Organization.objects.filter(grants__person=about).distinct()
        for place in places:
            saving.record(kind, summary, actor=actor, at=place, person=about.pk, **data)
        if not places:
            log.record(kind, summary, actor=actor, data={"person": about.pk, **data})
