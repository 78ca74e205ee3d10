"""Entering afterward what was done on paper while the portal was down."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from diversion.directory.models import Hospital, Person
from diversion.policy.criteria import FARTHEST_AHEAD, Details
from diversion.policy.refusal import Code, Refusal
from diversion.policy.vocabulary import Slot
from diversion.workflow import drafts, journal, permissions
from diversion.workflow.models import Diversion, Signature, Source
from diversion.workflow.states import State

from .turns import LONGEST_NAME, fresh_hospital, turn, typed


class PaperSigner(NamedTuple):
    slot: Slot
    name: str
    title: str = ""
    initials: str = ""


def enter_paper(
    hospital: Hospital,
    category: str,
    details: Details,
    *,
    actor: Person,
    started_at: datetime,
    ended_at: datetime,
    signers: Sequence[PaperSigner],
    token: str = "",
) -> Diversion:
    """Keep the sheet as it was, gaps and all. It changes no status and reminds no one."""
    with turn(actor) as now:
        hospital = fresh_hospital(hospital)
        allowed = permissions.may_enter_paper(actor, hospital)
        permissions.require(allowed, f"Only staff of {hospital} may enter its downtime sheets.")
        token = drafts.scoped_token(token, actor)
        if earlier := drafts.already_sent(token):
            return earlier
        _check_times(started_at, ended_at, now)
        diversion = drafts.blank(hospital, category, actor, started_at)
        drafts.describe(diversion, details, typed(details.description, "description"))
        _check_sheet(diversion, started_at, signers)
        required = drafts.signers_of(diversion, None)
        signed = {Slot(signer.slot) for signer in signers}
        diversion.slots = [slot for slot in Slot if slot in signed or slot in required.slots]
        diversion.slots_before = required.before
        diversion.source, diversion.token, diversion.planned_start = Source.PAPER, token, None
        diversion.state, diversion.live = State.ENDED, False
        diversion.authorized_at = diversion.started_at = started_at
        diversion.ended_at = ended_at
        journal.save(diversion, actor)
        lines = [_signature(diversion, signer, started_at, actor) for signer in signers]
        journal.record(
            diversion,
            "entered_late",
            f"Entered late from a downtime sheet. Signed by {'; '.join(map(str, lines))}",
            actor=actor,
            at=now,
            reason=diversion.reason,
            started=started_at,
            ended=ended_at,
            signers=[[line.slot, line.name, line.title, line.initials] for line in lines],
        )
    return diversion


def _check_times(started_at: datetime, ended_at: datetime, now: datetime) -> None:
    if ended_at > now:
        raise Refusal(
            Code.INCOMPLETE,
            "A sheet is entered once its diversion is over.",
            instead="If the hospital is still diverting, request the diversion now.",
            field="ended_at",
        )
    if ended_at <= started_at:
        raise Refusal(Code.INCOMPLETE, "The end must come after the start.", field="ended_at")
    if started_at < now - FARTHEST_AHEAD:
        raise Refusal(Code.INCOMPLETE, "The start must lie in the past year.", field="started_at")


def _check_sheet(
    diversion: Diversion, started_at: datetime, signers: Sequence[PaperSigner]
) -> None:
    if diversion.rules.reasons and not diversion.reason:
        raise Refusal(Code.INCOMPLETE, "Choose the reason on the sheet.", field="reason")
    if not signers or len({signer.slot for signer in signers}) < len(signers):
        raise Refusal(Code.INCOMPLETE, "Name who signed the sheet, one person to a line.")
    if diversion.siblings().filter(started_at=started_at).exists():
        raise Refusal(Code.ALREADY_REQUESTED, "A diversion with this start is already on record.")


def _signature(diversion: Diversion, signer: PaperSigner, at: datetime, actor: Person) -> Signature:
    slot = Slot(signer.slot)
    missing = f"Give the name of who signed as {slot.label}."
    untitled = "Give the administrator's title." if slot is Slot.ADMINISTRATOR else ""
    signature = Signature(
        diversion=diversion,
        slot=slot,
        name=typed(signer.name, "", missing=missing, longest=LONGEST_NAME),
        title=typed(signer.title, "", missing=untitled, longest=LONGEST_NAME),
        initials=typed(signer.initials, "", longest=6),
        signed_at=at,
        recorded_by_name=actor.name,
    )
    journal.save(signature, actor)
    return signature
