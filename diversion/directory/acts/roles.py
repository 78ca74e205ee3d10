"""Granting and taking away roles."""

from collections.abc import Collection

from diversion.directory.authority import Authority, require_manager
from diversion.directory.models import Grant, Organization, Person
from diversion.ledger import log
from diversion.policy.refusal import Code, Refusal
from diversion.policy.vocabulary import ROLES_HELD_AT, Party, Role, Slot

from .saving import assign, record, save

# Every role that can put its name to a diversion.
NEVER_SELF_GRANTED = frozenset({*(slot.role for slot in Slot), Role.PROVIDER_SUPERVISOR})


def roles_held_at(organization: Organization) -> list[Role]:
    return [role for role in Role if role in ROLES_HELD_AT[Party(organization.kind)]]


def grant_role(
    person: Person, organization: Organization, role: Role, *, actor: Person | None, title: str = ""
) -> Grant:
    """Give someone a role, or a new title in a role that they hold."""
    role = Role(role)
    with log.exclusive():
        require_manager(actor, organization)
        held = Grant.objects.filter(person=person, organization=organization, role=role)
        if grant := held.first():
            _retitle(grant, title, actor)
            return grant
        _check_new_role(person, organization, role, title, actor)
        grant = Grant(person=person, organization=organization, role=role.value, title=title)
        save(grant, actor)
        record_grant("role.granted", f"Granted a role: {grant}", grant, actor)
    return grant


def revoke_role(
    person: Person, organization: Organization, role: Role, *, actor: Person | None
) -> None:
    with log.exclusive():
        require_manager(actor, organization)
        grant = Grant.objects.filter(person=person, organization=organization, role=role).first()
        if grant is None:
            return
        record_grant("role.revoked", f"Took away a role: {grant}", grant, actor)
        grant._history_user = actor  # type: ignore[attr-defined]
        grant.delete()
        if not Authority.read(actor).manages(organization.pk):
            raise Refusal(
                Code.NOT_ALLOWED,
                "You can't take away your own role as manager.",
                instead="Ask another manager to do it, so that someone is always left.",
                field="roles",
            )


def set_roles(
    person: Person,
    organization: Organization,
    roles: Collection[Role],
    *,
    actor: Person | None,
    title: str = "",
) -> None:
    """Make these the person's only roles at an organization. `title` is the administrator's."""
    with log.exclusive():
        for role in roles:
            titled = title if role == Role.ADMINISTRATOR else ""
            grant_role(person, organization, role, actor=actor, title=titled)
        for grant in person.grants.filter(organization=organization).exclude(role__in=roles):
            revoke_role(person, organization, Role(grant.role), actor=actor)


def record_grant(kind: str, summary: str, grant: Grant, actor: Person | None) -> None:
    record(
        kind,
        summary,
        actor=actor,
        at=grant.organization,
        person=grant.person_id,
        role=grant.role,
        title=grant.title,
    )


def _check_new_role(
    person: Person, organization: Organization, role: Role, title: str, actor: Person | None
) -> None:
    if role not in roles_held_at(organization):
        message = f"{role.label} is not a role at {organization}."
        raise Refusal(Code.NOT_ALLOWED, message, field="roles")
    if person == actor and role in NEVER_SELF_GRANTED:
        raise Refusal(
            Code.NOT_ALLOWED,
            f"You can't give yourself a role that signs ({role.label}).",
            instead="Ask another manager to do it.",
            field="roles",
        )
    if not Person.objects.filter(pk=person.pk, is_active=True).exists():
        message = f"The account of {person.email} is deactivated."
        raise Refusal(Code.CLOSED, message, instead="Have it reactivated first.")
    if role is Role.ADMINISTRATOR and not title.strip():
        message = "An administrator needs a title, such as Administrator on Duty."
        raise Refusal(Code.INCOMPLETE, message, field="title")


def _retitle(grant: Grant, title: str, actor: Person | None) -> None:
    if title and assign(grant, {"title": title}):
        save(grant, actor)
        record_grant("role.retitled", f"New title for {grant}: {title}", grant, actor)
