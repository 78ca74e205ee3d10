"""Writing a notice, before anyone has signed it."""

from collections.abc import Sequence
from datetime import datetime

from django.urls import reverse

from diversion.directory.models import Person
from diversion.notices import journal, permissions, record
from diversion.notices.models import Draft, Notice, title_of
from diversion.notices.sheets import SUMMARY
from diversion.policy.refusal import Code, Refusal
from diversion.workflow import audiences
from diversion.workflow.acts.turns import fresh_duty, turn, typed
from diversion.workflow.models import Duty
from diversion.workflow.wording import local_time
from notifications.api import Message, announce

LONGEST_PASSAGE = 20_000


def save_draft(
    duty: Duty,
    *,
    actor: Person,
    answers: Sequence[str],
    summary: str = "",
    change: str = "",
    revision: int | None = None,
) -> Draft:
    """`revision` is the draft's as its author saw it. An empty `summary` follows the record."""
    with turn(actor) as now:
        duty = fresh_duty(duty)
        permissions.require_author(actor, duty)
        if len(answers) != len(duty.sections):
            raise Refusal(Code.INCOMPLETE, f"This notice has {len(duty.sections)} sections.")
        draft = Draft.of(duty)
        text = (
            _passage(summary, "summary"),
            [_passage(answer, f"answer_{place}") for place, answer in enumerate(answers)],
            _passage(change, "change"),
        )
        if draft.in_progress and text == (draft.summary, draft.answers, draft.change):
            return draft
        _require_revision(draft, revision)
        draft.summary, draft.answers, draft.change = text
        draft.in_progress = True
        _revise(draft, actor, now)
    return draft


def discard_draft(duty: Duty, *, actor: Person, revision: int | None = None) -> None:
    """Give up an amendment, and go back to the words that were last signed."""
    with turn(actor) as now:
        duty = fresh_duty(duty)
        permissions.require_author(actor, duty)
        draft = Draft.of(duty)
        if draft.in_progress:
            _require_revision(draft, revision)
            signed = Notice.objects.filter(duty=duty, sheet__isnull=False).last()
            passages = dict(signed.sheet["passages"]) if signed else {}
            draft.answers = [passages.get(section, "") for section in duty.sections]
            summary = passages.get(SUMMARY, "")
            draft.summary = "" if summary == record.summary(duty) else summary
            put_away(draft, actor, now)


def ask_for_signature(duty: Duty, *, actor: Person) -> None:
    with turn(actor):
        duty = fresh_duty(duty)
        permissions.require_author(actor, duty)
        require_in_progress(Draft.of(duty))
        title = title_of(duty)
        journal.record(duty, "ready", f"Ready to sign: {title}", actor=actor)
        message = Message(
            f"Ready to sign: {title}, {duty.hospital}",
            f"{actor.name} has prepared it. It is due {local_time(duty.due_at, duty.agency)}.",
            reverse("notices:sign", args=[duty.pk]),
        )
        announce(f"draft:{duty.pk}", message, audience=audiences.holders(duty, duty.completers))


def require_in_progress(draft: Draft) -> None:
    if not draft.in_progress:
        raise Refusal(Code.CLOSED, "There is no draft to sign. It may have been signed already.")


def put_away(draft: Draft, actor: Person, now: datetime) -> None:
    """Its words stay, as the start of any amendment."""
    draft.in_progress, draft.change = False, ""
    _revise(draft, actor, now)


def _revise(draft: Draft, actor: Person, now: datetime) -> None:
    draft.revision += 1
    draft.saved_at, draft.saved_by_name = now, actor.name
    draft.save()


def _passage(text: str, field: str) -> str:
    return typed(text.replace("\r\n", "\n"), field, longest=LONGEST_PASSAGE)


def _require_revision(draft: Draft, seen: int | None) -> None:
    if seen not in (None, draft.revision):
        what = "changed" if draft.in_progress else "sent or discarded"
        message = f"{draft.saved_by_name or 'Someone'} {what} this draft after you opened it."
        raise Refusal(Code.STALE, message, instead="Nothing was saved.")
