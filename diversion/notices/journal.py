"""Logging what happens to a notice, and telling those whom it concerns."""

from collections.abc import Sequence

from diversion.directory.models import Person
from diversion.ledger import log
from diversion.workflow.models import Duty
from notifications.api import Message, announce

from .models import Notice


def record(duty: Duty, verb: str, summary: str, *, actor: Person | None, **data: object) -> None:
    log.record(
        f"notice.{verb}",
        summary,
        actor=actor,
        agency_id=duty.agency_id,
        hospital_id=duty.hospital_id,
        diversion_id=duty.diversion_id,
        data={"duty": duty.pk, "rule": duty.rule, "public": False, **data},
    )


def tell(notice: Notice, news: str, audience: Sequence[str], body: str = "") -> None:
    """Whatever someone typed belongs in `body`, which never goes by text message."""
    subject = f"{news}: {notice}, {notice.duty.hospital}"
    # A thread reaches all who heard it before, so each kind of news has its own.
    thread = f"{notice.letter_key}:{news}"
    announce(thread, Message(subject, body, notice.get_absolute_url()), audience=audience)
