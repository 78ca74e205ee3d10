"""Changes to a hospital's own policy. They only ever add to what the agency requires."""

from collections.abc import Collection, Mapping
from datetime import date, timedelta
from itertools import pairwise

from django.utils.formats import date_format

from diversion.directory.acts.roles import grant_role, revoke_role
from diversion.directory.acts.saving import assign, record, refuse_stale, save
from diversion.directory.attachments import Attachment
from diversion.directory.authority import require_manager
from diversion.directory.models import Hospital, Person
from diversion.ledger import log
from diversion.policy.refusal import Code, Refusal
from diversion.policy.spans import describe_span
from diversion.policy.terms import LADDER_DEFAULTS, Terms
from diversion.policy.vocabulary import Role, Slot
from diversion.rulebook.lookup import terms_for

from .signers import HOSPITAL_SLOTS


def set_signers(
    hospital: Hospital,
    *,
    actor: Person | None,
    always: Collection[str],
    by_category: Mapping[str, Collection[str]],
    seen: int | None = None,
) -> None:
    """Choose who signs beyond the agency's minimum. Categories not given stay as they are."""
    with log.exclusive():
        _reread(hospital, actor)
        categories = terms_for(hospital.agency).policy.categories
        if unknown := by_category.keys() - categories.keys():
            raise Refusal(Code.CATEGORY_NOT_OFFERED, f"The policy has no category {min(unknown)}.")
        merged = {**hospital.category_signers, **by_category}
        extra = {key: _in_order(slots) for key, slots in merged.items() if slots}
        changes = assign(hospital, {"added_signers": _in_order(always), "category_signers": extra})
        if not changes:
            return
        refuse_stale(hospital, seen)
        save(hospital, actor)
        parts = [f"{_labels(hospital.added_signers) or 'nobody'} on every request"]
        parts += [f"{_labels(extra[k])} for {c.name}" for k, c in categories.items() if k in extra]
        summary = f"To the agency's signers, {hospital} adds: {'; '.join(parts)}"
        record("hospital.signers_set", summary, actor=actor, at=hospital, changes=changes)


def ladder(hospital: Hospital, terms: Terms) -> dict[str, timedelta]:
    """How long an urgent duty waits before each further group is reminded."""
    return {key: terms.length(hospital.timings.get(key, key)) for key in LADDER_DEFAULTS}


def set_ladder(
    hospital: Hospital, minutes: Mapping[str, int | None], *, actor: Person | None
) -> None:
    """Set the hospital's own waits. One that is None follows the agency's."""
    timings = {key: f"{minutes[key]}m" for key in LADDER_DEFAULTS if minutes.get(key) is not None}
    with log.exclusive():
        _reread(hospital, actor)
        changes = assign(hospital, {"timings": timings})
        if not changes:
            return
        waits = ladder(hospital, terms_for(hospital.agency))
        for earlier, later in pairwise(waits):
            if waits[later] < waits[earlier]:
                message = (
                    f"This can't come before the step above, at {describe_span(waits[earlier])}."
                )
                raise Refusal(Code.INCOMPLETE, message, field=later)
        save(hospital, actor)
        summary = (
            f"Reminders at {hospital} climb after {', '.join(map(describe_span, waits.values()))}"
        )
        record("hospital.ladder_set", summary, actor=actor, at=hospital, changes=changes)


def name_designee(hospital: Hospital, person: Person, *, actor: Person | None, title: str) -> None:
    """Let a house supervisor also authorize as the administrator."""
    with log.exclusive():
        _require_supervisor(hospital, person, actor)
        grant_role(person, hospital, Role.ADMINISTRATOR, actor=actor, title=title)


def drop_designee(hospital: Hospital, person: Person, *, actor: Person | None) -> None:
    with log.exclusive():
        _require_supervisor(hospital, person, actor)
        revoke_role(person, hospital, Role.ADMINISTRATOR, actor=actor)


def file_written_policy(
    hospital: Hospital, *, actor: Person | None, document: Attachment | None, review_on: date
) -> None:
    """Record the current written policy, or only a new review date. Earlier editions are kept."""
    with log.exclusive() as now:
        _reread(hospital, actor)
        current = hospital.written_policies.first()
        if not (document or current):
            raise Refusal(Code.INCOMPLETE, "Choose the policy's file.", field="document")
        if document and not (current and bytes(current.content) == document.content):
            edition = hospital.written_policies.create(
                **document._asdict(), filed_at=now, filed_by=actor.name if actor else ""
            )
            summary = f"Filed the written diversion policy of {hospital}: {edition}"
            record("hospital.policy_filed", summary, actor=actor, at=hospital, edition=edition.pk)
        if changes := assign(hospital, {"policy_review_on": review_on}):
            save(hospital, actor)
            day = date_format(review_on, "M j, Y")
            summary = f"The written policy of {hospital} is next reviewed on {day}"
            record("hospital.review_set", summary, actor=actor, at=hospital, changes=changes)


def _reread(hospital: Hospital, actor: Person | None) -> None:
    hospital.refresh_from_db()
    require_manager(actor, hospital)


def _require_supervisor(hospital: Hospital, person: Person, actor: Person | None) -> None:
    require_manager(actor, hospital)
    if not person.read_access().holds(hospital.pk, {Role.HOUSE_SUPERVISOR}):
        message = f"{person} is not a house supervisor at {hospital}."
        raise Refusal(Code.NOT_ALLOWED, message, field="person")


def _in_order(slots: Collection[str]) -> list[str]:
    if unknown := set(slots) - set(HOSPITAL_SLOTS):
        raise Refusal(Code.INCOMPLETE, f"A hospital can't add “{min(unknown)}” as a signer.")
    return [slot.value for slot in HOSPITAL_SLOTS if slot in slots]


def _labels(slots: Collection[str]) -> str:
    return ", ".join(Slot(slot).label for slot in slots)
