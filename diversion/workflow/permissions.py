"""May this person? Whether the policy allows it now is a separate question."""

from diversion.directory.models import Agency, Grant, Hospital, Person
from diversion.policy.refusal import Code, Refusal
from diversion.policy.schema import Category, DutyRule
from diversion.policy.vocabulary import AGENCY_ROLES, SIGNING_ROLES, Party, Role, Slot

from .models import Diversion, Duty, DutyKind


def require(allowed: object, message: str) -> None:
    if not allowed:
        raise Refusal(Code.NOT_ALLOWED, message, instead="Ask a colleague who holds that role.")


def roles_towards(person: Person, hospital_id: int, agency_id: int) -> frozenset[Role]:
    """The person's roles at a hospital, at its agency, and at a provider in the agency's area."""
    access = person.access
    roles = access.roles_at(hospital_id) | access.roles_at(agency_id)
    return roles | {Role.PROVIDER_SUPERVISOR} if access.provider_in(agency_id) else roles


def parties_of(person: Person, hospital: Hospital) -> list[Party]:
    """On whose behalf the person could ask for a diversion of this hospital."""
    roles = roles_towards(person, hospital.pk, hospital.agency_id)
    held = {
        Party.HOSPITAL: not roles.isdisjoint(SIGNING_ROLES),
        Party.AGENCY: Role.DUTY_OFFICER in roles,
        Party.PROVIDER: Role.PROVIDER_SUPERVISOR in roles,
    }
    return [party for party, holds in held.items() if holds]


def acting_party(parties: list[Party], category: Category) -> Party:
    """Someone who wears two hats asks in the one that the category is meant for."""
    fitting = (party for party in parties if party in category.requested_by)
    return next(fitting, Party.AGENCY if Party.AGENCY in parties else parties[0])


def is_signer_at(person: Person, hospital_id: int) -> bool:
    return person.access.holds(hospital_id, SIGNING_ROLES)


def is_duty_officer(person: Person, agency_id: int) -> bool:
    return person.access.holds(agency_id, [Role.DUTY_OFFICER])


def may_suspend(person: Person, agency: Agency) -> bool:
    return is_duty_officer(person, agency.pk)


def may_sign(person: Person, diversion: Diversion, slot: Slot) -> bool:
    place = diversion.agency_id if slot is Slot.AGENCY else diversion.hospital_id
    return person.access.holds(place, [slot.role])


def may_record_verbal(person: Person, diversion: Diversion) -> bool:
    return is_signer_at(person, diversion.hospital_id)


def may_decline(person: Person, diversion: Diversion) -> bool:
    return any(may_sign(person, diversion, Slot(slot)) for slot in diversion.slots)


def speaks_for_requester(person: Person, diversion: Diversion) -> bool:
    if diversion.origin == Party.AGENCY:
        return is_duty_officer(person, diversion.agency_id)
    if diversion.provider_id:
        return person.access.holds(diversion.provider_id, [Role.PROVIDER_SUPERVISOR])
    return is_signer_at(person, diversion.hospital_id)


def may_confirm_needed(person: Person, diversion: Diversion) -> bool:
    return is_signer_at(person, diversion.hospital_id) or speaks_for_requester(person, diversion)


def may_enter_paper(person: Person, hospital: Hospital) -> bool:
    recorders = SIGNING_ROLES | {Role.HOSPITAL_MANAGER}
    return person.access.holds(hospital.pk, recorders)


def may_ask(person: Person, hospital: Hospital, rule: DutyRule) -> bool:
    return not roles_towards(person, hospital.pk, hospital.agency_id).isdisjoint(rule.asked_by)


def may_oversee(person: Person, agency_id: int) -> bool:
    return person.access.holds(agency_id, AGENCY_ROLES)


def may_complete(person: Person, duty: Duty) -> bool:
    roles = roles_towards(person, duty.hospital_id, duty.agency_id)
    if duty.owed_by == Party.PROVIDER:
        return person.pk == duty.opened_by_id and Role.PROVIDER_SUPERVISOR in roles
    return not (roles - {Role.PROVIDER_SUPERVISOR}).isdisjoint(duty.completers)


def may_waive(person: Person, duty: Duty) -> bool:
    """Whether the person may close a duty as not needed."""
    if duty.optional and may_complete(person, duty):
        return True
    # A signer may be gone, or dispute what was recorded. Only the agency excuses a signature.
    if duty.kind == DutyKind.SIGNATURE and is_duty_officer(person, duty.agency_id):
        return True
    # Where a hospital runs the portal alone, no one from the agency will ever sign in.
    return (
        (duty.owed_by == Party.AGENCY or duty.kind == DutyKind.SIGNATURE)
        and person.access.holds(duty.hospital_id, [Role.ADMINISTRATOR])
        and not Grant.objects.filter(organization=duty.agency_id, role=Role.DUTY_OFFICER).exists()
    )
