"""Who is told, as the selectors that notifications resolve when they send."""

from collections.abc import Iterable

from diversion.policy.vocabulary import AGENCY_ROLES, Party, Role

from .models import Diversion, Duty


def holders(about: Diversion | Duty, roles: Iterable[str]) -> tuple[str, ...]:
    """Each role, at the agency if it is an agency's role and else at the hospital."""
    return tuple(
        f"role:{about.agency_id if role in AGENCY_ROLES else about.hospital_id}:{role}"
        for role in roles
    )


def person(person_id: int | None) -> tuple[str, ...]:
    return (f"person:{person_id}",) if person_id else ()


def requester_and_nurses(diversion: Diversion) -> tuple[str, ...]:
    return person(diversion.requested_by_id) + holders(diversion, [Role.CHARGE_NURSE])


def owners(duty: Duty) -> tuple[str, ...]:
    if duty.owed_by == Party.PROVIDER:
        return person(duty.opened_by_id)
    audience = holders(duty, duty.owners)
    diversion = duty.diversion
    if duty.urgent and diversion and diversion.origin == duty.owed_by == Party.HOSPITAL:
        return requester_and_nurses(diversion) + audience
    return audience
