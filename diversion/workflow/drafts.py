"""A request as it would stand, before anything is saved."""

import hashlib
from datetime import UTC, datetime

from diversion.directory.models import Hospital, Person
from diversion.policy import criteria
from diversion.policy.authorization import Signers, required_signers
from diversion.policy.criteria import Details
from diversion.policy.limits import Period
from diversion.policy.refusal import Code, Refusal
from diversion.policy.vocabulary import Party
from diversion.rulebook.lookup import version_in_force

from . import permissions
from .models import Diversion
from .states import State

FOREVER = datetime.max.replace(tzinfo=UTC)


def new_request(hospital: Hospital, category: str, actor: Person, now: datetime) -> Diversion:
    parties = permissions.parties_of(actor, hospital)
    permissions.require(parties, f"Only signers at {hospital} may request its diversions.")
    diversion = blank(hospital, category, actor, now)
    diversion.origin = permissions.acting_party(parties, diversion.rules)
    if diversion.origin == Party.PROVIDER:
        diversion.provider_id = actor.access.provider_in(hospital.agency_id)
    return diversion


def blank(hospital: Hospital, category: str, actor: Person | None, at: datetime) -> Diversion:
    """A request under the policy version in force at `at`, with no details yet."""
    version = version_in_force(hospital.agency, at)
    rules = criteria.known_category(version.policy, category)
    return Diversion(
        hospital=hospital,
        agency=hospital.agency,
        policy_version=version,
        category=category,
        category_name=rules.name,
        service=rules.service,
        closes=criteria.closed_along_with(version.policy, rules, hospital.designations),
        requested_by=actor,
        requested_by_name=actor.name if actor else "",
        requested_at=at,
        live=True,
    )


def describe(diversion: Diversion, details: Details, description: str) -> None:
    reason = diversion.rules.reasons.get(details.reason)
    asked = criteria.questions_for(diversion.rules, reason)
    diversion.reason = details.reason if reason else ""
    diversion.reason_name = reason.name if reason else ""
    diversion.description = description
    diversion.answers = {key: answer for key, answer in details.answers.items() if key in asked}
    diversion.expected = details.expected
    diversion.planned_start = details.planned_start


def signers_of(diversion: Diversion, requester: Person | None) -> Signers:
    hospital = diversion.hospital
    return required_signers(
        diversion.rules,
        diversion.rules.reasons.get(diversion.reason),
        origin=Party(diversion.origin),
        requester_roles=requester.access.roles_at(hospital.pk) if requester else (),
        added=[*hospital.added_signers, *hospital.category_signers.get(diversion.category, [])],
        renewal=diversion.renews is not None,
    )


def scoped_token(token: str, actor: Person) -> str:
    """A form's token as stored: tied to its person, so that it finds no one else's record."""
    content = f"{actor.pk}:{token}".encode(errors="replace")
    return hashlib.sha256(content).hexdigest() if token else ""


def already_sent(token: str) -> Diversion | None:
    """What an earlier submission of the same form made."""
    # The exclusion repeats the partial index's condition, so that the index is used.
    return Diversion.objects.exclude(token="").filter(token=token).first() if token else None


def check_no_rival(diversion: Diversion) -> None:
    for other in diversion.siblings().live():
        if _rivals(diversion, other):
            raise Refusal(
                Code.ALREADY_REQUESTED,
                f"{diversion.hospital} already has a request for {other.category_name} diversion, "
                f'which stands at "{other.get_state_display()}".',
                instead="Open that one from your first page.",
            )


def _rivals(diversion: Diversion, other: Diversion) -> bool:
    """Next week's maintenance doesn't stand in the way of tonight's failure, nor the reverse."""
    if diversion.planned_start and other.planned_start and not other.is_running:
        (begin, end), (other_begin, other_end) = _window(diversion), _window(other)
        return begin < other_end and other_begin < end
    if diversion.planned_start or other == diversion.renews:
        return False
    if other.state == State.PENDING and diversion.is_placed:
        return False
    return other.is_running or other.planned_start is None


def _window(planned: Diversion) -> Period:
    begin = planned.planned_start or planned.requested_at
    if planned.rules.lasts:
        return begin, planned.terms.deadline(begin, planned.rules.lasts)
    return begin, begin + planned.expected if planned.expected else FOREVER
