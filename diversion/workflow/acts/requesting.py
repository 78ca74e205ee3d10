"""Asking for a diversion, for its renewal, or for a change to what was asked."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

from diversion.directory.models import Hospital, Person
from diversion.policy import criteria
from diversion.policy.authorization import check_initials
from diversion.policy.criteria import Details
from diversion.policy.obligations import COUNTERSIGN
from diversion.policy.refusal import Code, Refusal
from diversion.policy.vocabulary import Party, Slot
from diversion.workflow import (
    drafts,
    duties,
    journal,
    lifecycle,
    permissions,
    reminders,
    signatures,
)
from diversion.workflow.models import Diversion, Duty
from diversion.workflow.states import State
from diversion.workflow.wording import local_time

from .turns import fresh_diversion, fresh_hospital, require_revision, require_state, turn, typed

# The agency reviews what its policy turned down. A slip of the hand is not kept.
KEPT_REFUSALS = {
    Code.CATEGORY_NOT_OFFERED,
    Code.NOT_DESIGNATED,
    Code.REASON_NOT_ACCEPTED,
    Code.CRITERIA_NOT_MET,
    Code.GROUP_LIMIT,
    Code.TOO_EARLY,
}
SAME_TRY_WITHIN = timedelta(minutes=1)
DETAIL_NAMES = {
    "reason": "the reason",
    "description": "the description",
    "answers": "the answers",
    "expected": "the expected length",
    "planned_start": "the start",
}


def request(
    hospital: Hospital,
    category: str,
    details: Details,
    *,
    actor: Person,
    initials: str = "",
    token: str = "",
) -> Diversion:
    """Ask as hospital staff or as a provider; or, as a duty officer, place the diversion."""

    def draft(now: datetime) -> Diversion:
        return drafts.new_request(fresh_hospital(hospital), category, actor, now)

    return _submit(draft, details, actor, initials, token)


def renew(
    diversion: Diversion, details: Details, *, actor: Person, initials: str = "", token: str = ""
) -> Diversion:
    """Ask that a timed diversion go on without a gap. Returns the new request."""

    def draft(now: datetime) -> Diversion:
        running = fresh_diversion(diversion)
        renewal = drafts.new_request(running.hospital, running.category, actor, now)
        require_state(running, State.ACTIVE)
        check_renewable(running, now)
        renewal.renews, renewal.episode = running, running.first
        return renewal

    return _submit(draft, details, actor, initials, token)


def check_renewable(running: Diversion, now: datetime) -> None:
    rules = running.rules
    if running.expires_at is None:
        message = "This diversion has no time limit, so there is nothing to renew."
        raise Refusal(Code.TOO_EARLY, message, instead="It lasts until you re-open.")
    if not rules.renewable:
        message = f"{rules.name} diversion can't be renewed."
        raise Refusal(
            Code.CRITERIA_NOT_MET, message, clause=rules.clause, instead=criteria.STAY_OPEN
        )
    opens_at = running.expires_at - running.terms.length("renewal_window")
    if now < opens_at:
        raise Refusal(
            Code.TOO_EARLY,
            "It is too early to renew: the answers must be fresh.",
            instead=f"Renew it from {local_time(opens_at, running.agency)}.",
        )


def amend(
    diversion: Diversion,
    details: Details,
    *,
    actor: Person,
    initials: str = "",
    revision: int | None = None,
) -> Diversion:
    """Change a waiting request. What was signed no longer stands, so everyone signs again."""
    with turn(actor) as now:
        diversion = fresh_diversion(diversion)
        allowed = permissions.speaks_for_requester(actor, diversion)
        permissions.require(allowed, "Only those who made a request may change it.")
        before = diversion.details
        drafts.describe(diversion, details, typed(details.description, "description"))
        if diversion.details == before and diversion.live:
            return diversion
        require_state(diversion, State.PENDING)
        require_revision(diversion, revision)
        reminders.stop_chasing_signatures(diversion, diversion.slots)
        own_slots = _vet(diversion, details, actor, initials, now)
        diversion.revision += 1
        journal.save(diversion, actor)
        signatures.void_all(diversion, now, actor)
        summary = f"Changed {_differences(before, diversion.details)}, which voided the signatures"
        journal.record(diversion, "amended", summary, actor=actor, at=now, **_facts(diversion))
        owed = Duty.objects.filter(diversion=diversion)
        duties.drop(owed.filter(rule=COUNTERSIGN), now, "The authorization was voided.")
        duties.drop(owed, now, "The request was changed.")
        _circulate(diversion, own_slots, actor, now)
    return diversion


def _submit(
    draft: Callable[[datetime], Diversion],
    details: Details,
    actor: Person,
    initials: str,
    token: str,
) -> Diversion:
    with turn(actor) as now:
        token = drafts.scoped_token(token, actor)
        if earlier := drafts.already_sent(token):
            return earlier
        diversion = draft(now)
        drafts.describe(diversion, details, typed(details.description, "description"))
        try:
            own_slots = _vet(diversion, details, actor, initials, now)
        except Refusal as refusal:
            refused = refusal
            if refusal.code in KEPT_REFUSALS:
                _keep_refused(diversion, refusal, actor, now)
        else:
            if diversion.is_placed and not diversion.planned_start:
                lifecycle.overtake_waiting(diversion, now, "The duty officer placed the diversion.")
            diversion.token = token
            journal.save(diversion, actor)
            asked = "a renewal of " if diversion.renews else ""
            summary = f"Requested {asked}{diversion.category_name} diversion"
            journal.record(
                diversion, "requested", summary, actor=actor, at=now, **_facts(diversion)
            )
            _circulate(diversion, own_slots, actor, now)
            return diversion
    # Raised after the turn, so that the record of the refusal is committed.
    raise refused


def _vet(
    diversion: Diversion, details: Details, actor: Person, initials: str, now: datetime
) -> list[Slot]:
    """Check a request against the policy, and say which slots it signs by itself."""
    rules = diversion.rules
    criteria.check_offered(rules, Party(diversion.origin))
    criteria.check_designation(rules, diversion.hospital.designations)
    if diversion.renews and details.planned_start:
        message = "A renewal starts when the diversion ends."
        raise Refusal(Code.INCOMPLETE, message, field="planned_start")
    criteria.check_details(rules, details, now, answers_required=not diversion.is_placed)
    drafts.check_no_rival(diversion)
    lifecycle.check_limits(diversion, now)
    signers = drafts.signers_of(diversion, actor)
    if signers.own:
        check_initials(initials, actor.initials)
    diversion.slots, diversion.slots_before = signers.slots, signers.before
    lapses_at = details.planned_start or diversion.terms.deadline(now, "lapse")
    diversion.lapses_at = diversion.wake_at = lapses_at
    return signers.own


def _circulate(diversion: Diversion, own_slots: list[Slot], actor: Person, now: datetime) -> None:
    for slot in own_slots:
        signatures.add_own(diversion, slot, actor, now)
    duties.open_for(diversion, "request", now)
    if diversion.blocking_slots():
        reminders.chase_signatures(diversion, signatures.awaited_now(diversion), now)
    else:
        lifecycle.authorize(diversion, now, actor=actor)


def _keep_refused(diversion: Diversion, refusal: Refusal, actor: Person, now: datetime) -> None:
    same_try = diversion.siblings().filter(
        requested_by=actor, outcome_note=str(refusal), requested_at__gt=now - SAME_TRY_WITHIN
    )
    if same_try.exists():
        return
    diversion.state, diversion.live, diversion.episode = State.REFUSED, False, None
    diversion.ended_at, diversion.outcome_note = now, str(refusal)
    journal.save(diversion, actor)
    summary = f"Refused by policy: {refusal}"
    journal.record(diversion, "refused", summary, actor=actor, at=now, code=refusal.code)


def _differences(before: Details, after: Details) -> str:
    changed = [name for name in DETAIL_NAMES if getattr(before, name) != getattr(after, name)]
    return " and ".join(DETAIL_NAMES[name] for name in changed)


def _facts(diversion: Diversion) -> dict[str, Any]:
    return {
        "reason": diversion.reason,
        "description": diversion.description,
        "answers": diversion.answers,
        "expected": diversion.expected,
        "planned_start": diversion.planned_start,
        "slots": diversion.slots,
        "revision": diversion.revision,
        "policy_version": diversion.policy_version_id,
    }
