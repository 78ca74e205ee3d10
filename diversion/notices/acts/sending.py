"""Signing a notice, and sending it one way or another."""

import hashlib
from datetime import datetime

from django.utils import timezone

from diversion.directory.attachments import Attachment
from diversion.directory.models import Person
from diversion.notices import journal, mailing, permissions, sheets
from diversion.notices.models import Draft, Notice, Sending
from diversion.policy.authorization import check_initials
from diversion.policy.refusal import Code, Refusal
from diversion.workflow.acts.turns import fresh_duty, stated_time, turn, typed
from diversion.workflow.models import Duty
from notifications.api import stop

from .drafting import put_away, require_in_progress


def sign(duty: Duty, *, actor: Person, initials: str, seen: str) -> Notice:
    """Sign and email the draft. `seen` is the fingerprint of the sheet that the signer read."""
    with turn(actor):
        duty = _to_sign(duty, actor, initials)
        if signed := _signed_already(duty, actor, seen):
            return signed
        sheet = _as_seen(duty, seen)
        notice = _signature(duty, actor, sheet.number, timezone.now())
    # Printing is too slow to keep other acts waiting, so all is checked again after it.
    file = sheets.render(sheet, notice)
    with turn(actor) as now:
        duty = notice.duty = _to_sign(duty, actor, initials)
        if signed := _signed_already(duty, actor, seen):
            return signed
        notice.sheet = _as_seen(duty, seen).model_dump(mode="json")
        _keep(notice, file, "signed", now)
        mailing.post(notice, now)
    return notice


def send_again(notice: Notice, *, actor: Person) -> Notice:
    """Try a failed notice once more, at the addresses that the agency lists now."""
    with turn(actor) as now:
        notice = Notice.objects.get(pk=notice.pk)
        permissions.require_author(actor, notice.duty)
        if notice.state == Sending.QUEUED:
            return notice
        if notice.state != Sending.FAILED:
            raise Refusal(Code.CLOSED, f'This notice stands at "{notice.get_state_display()}".')
        summary = f"Sending again: {notice}"
        journal.record(notice.duty, "retried", summary, actor=actor, notice=notice.pk)
        mailing.post(notice, now)
    return notice


def mark_sent_another_way(
    duty: Duty,
    *,
    actor: Person,
    initials: str,
    how: str,
    attachment: Attachment | None,
    at: datetime | None = None,
) -> Notice:
    """File a copy of what was sent. With no `attachment`, that was the signed PDF."""
    with turn(actor) as now:
        duty = _to_sign(duty, actor, initials)
        how = typed(how, "how", missing="Say how it was sent, and to whom.")
        sent_at = stated_time(at, now, duty.opened_at)
        notice = latest = Notice.objects.filter(duty=duty).last()
        if attachment and not (latest and latest.digest == _digest(attachment)):
            notice = _signature(duty, actor, latest.number + 1 if latest else 1, now)
            _keep(notice, attachment, "filed", now)
        elif latest and latest.outcome == how and not latest.verdict:
            return latest
        if notice is None or not notice.is_unsent:
            message = "That file is on record already." if attachment else "Attach what was sent."
            raise Refusal(Code.INCOMPLETE, message, field="attachment")
        stop(notice.letter_key)
        mailing.mark_sent(notice, Sending.ANOTHER_WAY, how, sent_at, actor=actor)
    return notice


def _to_sign(duty: Duty, actor: Person, initials: str) -> Duty:
    duty = fresh_duty(duty)
    permissions.require_signer(actor, duty)
    check_initials(initials, actor.initials)
    return duty


def _signed_already(duty: Duty, actor: Person, seen: str) -> Notice | None:
    """What makes a double click sign once."""
    own = Notice.objects.filter(duty=duty, signer=actor, sheet__isnull=False).last()
    return own if own and sheets.Sheet(**own.sheet).fingerprint == seen else None


def _as_seen(duty: Duty, seen: str) -> sheets.Sheet:
    require_in_progress(Draft.of(duty))
    sheet = sheets.compose(duty)
    if sheet.fingerprint != seen:
        raise Refusal(
            Code.STALE,
            "The draft or the record changed after you opened this page.",
            instead="Read it as it stands now, then sign.",
        )
    if sheet.unanswered:
        raise Refusal(Code.INCOMPLETE, f"Still to fill in: {'; '.join(sheet.unanswered)}.")
    return sheet


def _signature(duty: Duty, signer: Person, number: int, at: datetime) -> Notice:
    return Notice(
        duty=duty,
        number=number,
        signer=signer,
        signer_name=signer.name,
        signer_title=permissions.title_to_sign_with(signer, duty),
        initials=signer.initials,
        signed_at=at,
    )


def _keep(notice: Notice, file: Attachment, verb: str, now: datetime) -> None:
    for earlier in Notice.objects.filter(duty=notice.duty):
        if earlier.is_unsent:
            stop(earlier.letter_key)
            earlier.update(state=Sending.REPLACED)
    notice.file_name, notice.content_type, notice.content = file
    notice.digest = _digest(file)
    notice.save()
    put_away(Draft.of(notice.duty), notice.signer, now)
    signer = f"{notice.signer_name}, {notice.signer_title} ({notice.initials})"
    journal.record(
        notice.duty,
        verb,
        f"{verb.capitalize()}: {notice}, by {signer}",
        actor=notice.signer,
        notice=notice.pk,
        sha256=notice.digest,
    )


def _digest(file: Attachment) -> str:
    return hashlib.sha256(file.content).hexdigest()
