"""Who may write, sign and read a duty's notice."""

from diversion.directory.models import Person
from diversion.policy.refusal import Code, Refusal
from diversion.policy.vocabulary import Party, Role
from diversion.workflow.models import Duty, DutyKind, DutyState
from diversion.workflow.permissions import may_complete, may_oversee, require
from diversion.workflow.wording import labels

from .models import Notice


def may_draft(person: Person, duty: Duty) -> bool:
    """Any colleague may prepare a notice for its signer. No one else sees the draft."""
    if duty.owed_by == Party.HOSPITAL and duty.hospital_id in person.access.hospital_ids:
        return True
    if duty.owed_by == Party.AGENCY and may_oversee(person, duty.agency_id):
        return True
    return may_complete(person, duty)


def may_read(person: Person, duty: Duty) -> bool:
    """For a duty that is confided to the person: a provider's report is not the hospital's."""
    own = duty.owed_by != Party.PROVIDER or duty.opened_by_id == person.pk
    return own or may_oversee(person, duty.agency_id)


def takes_versions(duty: Duty) -> bool:
    """While it is owed, and as an amendment for as long as the record is kept."""
    if duty.kind != DutyKind.NOTICE:
        return False
    return duty.state == DutyState.OPEN or Notice.objects.filter(duty=duty).exists()


def signer_roles(duty: Duty) -> str:
    return labels(map(Role, duty.completers))


def require_author(person: Person, duty: Duty) -> None:
    require(may_draft(person, duty), "You may not write this notice.")
    if not takes_versions(duty):
        raise Refusal(Code.CLOSED, "No notice is owed for this duty any more.")


def require_signer(person: Person, duty: Duty) -> None:
    require_author(person, duty)
    if not may_complete(person, duty):
        message = f"This notice is signed by: {signer_roles(duty)}."
        raise Refusal(Code.NOT_ALLOWED, message, clause=duty.clause)


def title_to_sign_with(person: Person, duty: Duty) -> str:
    """The title of the role that lets the person sign."""
    places = (duty.hospital_id, duty.agency_id, person.access.provider_in(duty.agency_id))
    return next(
        held.title or held.role.label
        for place in places
        for held in person.access.holdings
        if held.organization_id == place and held.role in duty.completers
    )
