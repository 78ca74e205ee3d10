"""The agency's answer to a notice."""

from diversion.directory.models import Person
from diversion.notices import journal
from diversion.notices.models import Notice, Verdict
from diversion.policy.refusal import Code, Refusal
from diversion.workflow import acts, audiences, permissions
from diversion.workflow.acts.turns import turn, typed


def accept(notice: Notice, *, actor: Person, comment: str = "") -> Notice:
    return _answer(notice, Verdict.ACCEPTED, typed(comment, "comment"), actor)


def send_back(notice: Notice, *, actor: Person, comment: str) -> Notice:
    """The duty is owed again, until an amendment has been sent."""
    comment = typed(comment, "comment", missing="Say what must change.")
    return _answer(notice, Verdict.RETURNED, comment, actor)


def _answer(notice: Notice, verdict: Verdict, comment: str, actor: Person) -> Notice:
    with turn(actor) as now:
        notice = Notice.objects.get(pk=notice.pk)
        duty = notice.duty
        allowed = permissions.may_oversee(actor, duty.agency_id)
        permissions.require(allowed, "Only the agency's staff may accept or return a notice.")
        answer = (verdict, comment, actor.name)
        if (notice.verdict, notice.comment, notice.reviewed_by_name) == answer:
            return notice
        _require_awaited(notice)
        notice.update(
            verdict=verdict, comment=comment, reviewed_at=now, reviewed_by_name=actor.name
        )
        journal.record(duty, verdict, f"{verdict.label}: {notice}", actor=actor, notice=notice.pk)
        journal.tell(notice, verdict.label, audiences.person(notice.signer_id), comment)
        if verdict is Verdict.RETURNED:
            acts.reopen_duty(duty, actor=actor, note=comment)
    return notice


def _require_awaited(notice: Notice) -> None:
    if notice.verdict:
        raise Refusal(Code.CLOSED, f"{notice.reviewed_by_name} has already {notice.verdict} it.")
    if notice.sent_at is None:
        raise Refusal(Code.TOO_EARLY, "This notice has not been sent.")
    if not Notice.objects.awaiting_review().filter(pk=notice.pk).exists():
        message = "An amendment came after you opened this page."
        raise Refusal(Code.STALE, message, instead="Read it, then answer.")
