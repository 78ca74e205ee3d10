"""Getting a signed notice to its recipients. Its duty is done only when all of them have it."""

from datetime import datetime

from diversion.directory.models import Person
from diversion.policy.vocabulary import Role
from diversion.workflow import acts, audiences
from diversion.workflow.acts.turns import LONGEST_TEXT, turn
from diversion.workflow.permissions import may_complete
from notifications.api import post_letter, stop
from notifications.models import Delivery

from . import journal, record
from .addresses import gap_in, recipients_of
from .models import Notice, Sending

REVIEWERS = (Role.REVIEWER, Role.AGENCY_MANAGER)


def post(notice: Notice, now: datetime) -> None:
    """Email it to each address that does not have it yet."""
    stop(notice.letter_key)
    recipients = recipients_of(notice.duty)
    if gap := gap_in(recipients):
        _fail(notice, gap)
        return
    reached = _reached(notice)
    owed = [each for recipient in recipients for each in recipient.addresses if each not in reached]
    if not owed:
        _deliver(notice, now)
        return
    notice.update(state=Sending.QUEUED, outcome="")
    post_letter(
        notice.letter_key,
        to=owed,
        subject=f"{notice}, from {notice.sheet['sender']}",
        body=_cover_note(notice),
        attachments=[notice.as_attachment()],
    )


def mark_sent(
    notice: Notice, state: Sending, outcome: str, at: datetime, *, actor: Person | None
) -> None:
    duty = notice.duty
    notice.update(state=state, sent_at=at, outcome=outcome)
    journal.record(duty, "sent", f"{state.label}: {notice}", actor=actor, notice=notice.pk)
    journal.tell(notice, "To review", audiences.holders(duty, REVIEWERS))
    if duty.closed_at is None:
        doer = actor or notice.signer
        acts.complete(duty, actor=doer if may_complete(doer, duty) else None, note=outcome, at=at)


def on_delivered(key: str, **signal: object) -> None:
    with turn() as now:
        if notice := _queued(key):
            _deliver(notice, now)


def on_failed(key: str, reason: str, **signal: object) -> None:
    with turn():
        if notice := _queued(key):
            _fail(notice, reason)


def _queued(key: str) -> Notice | None:
    subject, _, pk = key.partition(":")
    queued = Notice.objects.filter(state=Sending.QUEUED)
    return queued.filter(pk=pk).first() if subject == "notice" else None


def _reached(notice: Notice) -> list[str]:
    copies = Delivery.objects.filter(post__key=notice.letter_key, state=Delivery.State.SENT)
    return list(copies.order_by("pk").values_list("address", flat=True))


def _deliver(notice: Notice, now: datetime) -> None:
    reached = ", ".join(_reached(notice))
    outcome = f"Emailed to {reached}." if reached else "Filed with the agency in the portal."
    mark_sent(notice, Sending.SENT, outcome[:LONGEST_TEXT], now, actor=None)


def _fail(notice: Notice, reason: str) -> None:
    duty = notice.duty
    notice.update(state=Sending.FAILED, outcome=reason)
    journal.record(duty, "failed", f"Not sent: {notice}: {reason}", actor=None, notice=notice.pk)
    audience = audiences.person(notice.signer_id) + audiences.owners(duty)
    journal.tell(notice, "Not sent", audience, f"{reason}\n\nSend it again, or another way.")


def _cover_note(notice: Notice) -> str:
    head = "\n".join(f"{label}: {text}" for label, text in notice.sheet["head"])
    signer = f"{notice.signer_name}, {notice.signer_title}"
    return (
        f"{notice}: see the attached PDF.\n\n{head}\n"
        f"Signed: {signer}, {record.stamp(notice.signed_at, notice.duty)}\n\n"
        f"The diversion portal sent this. To reply, write to {notice.signer.email}."
    )
