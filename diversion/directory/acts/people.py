"""Inviting people, correcting their details, and closing their accounts."""

from collections.abc import Collection

from django.conf import settings
from django.utils.module_loading import import_string

from diversion.directory.authority import Authority, require_manager
from diversion.directory.models import Organization, Person
from diversion.directory.models.people import initials_of
from diversion.ledger import log
from diversion.policy.refusal import Code, Refusal
from diversion.policy.vocabulary import Role

from .roles import grant_role
from .saving import assign, changed_fields, record, save


def add_person(
    organization: Organization,
    roles: Collection[Role],
    *,
    actor: Person | None,
    email: str,
    name: str,
    initials: str = "",
    phone: str = "",
    title: str = "",
    invite: bool = True,
) -> Person:
    """Give roles to whoever has this address, first making their account if they have none.

    An account that exists keeps its name, initials and phone. `title` is the administrator's.
    """
    if not roles:
        raise Refusal(Code.INCOMPLETE, "Choose at least one role.", field="roles")
    email = email.strip().lower()
    with log.exclusive():
        require_manager(actor, organization)
        known = Person.objects.filter(email=email).first()
        person = known or Person(
            email=email, name=name, initials=initials.upper() or initials_of(name), phone=phone
        )
        if not known:
            person.set_unusable_password()
            save(person, actor)
            record(
                "person.added", f"Added {person}", actor=actor, at=organization, person=person.pk
            )
        for role in roles:
            titled = title if role == Role.ADMINISTRATOR else ""
            grant_role(person, organization, role, actor=actor, title=titled)
        if invite and not known:
            send_invitation(person, actor)
    return person


def invite_again(person: Person, organization: Organization, *, actor: Person | None) -> None:
    with log.exclusive():
        person.refresh_from_db()
        require_manager(actor, organization)
        if not person.read_access().roles_at(organization.pk):
            raise Refusal(Code.NOT_ALLOWED, f"{person} has no active role at {organization}.")
        if not person.is_invited:
            message = f"{person} has already set up their account."
            raise Refusal(Code.CLOSED, message, instead="They can reset their password at sign-in.")
        send_invitation(person, actor)


def update_person(
    person: Person, *, actor: Person | None, name: str, initials: str, phone: str, email: str
) -> None:
    details = {"name": name, "initials": initials.upper(), "phone": phone}
    with log.exclusive():
        person.refresh_from_db()
        authority = _require_answerable(actor, person)
        changes = assign(person, {**details, "email": email.strip().lower()})
        if not changes:
            return
        if "email" in changes:
            _check_new_address(person, authority)
        save(person, actor)
        summary = f"Changed the details of {person}: {changed_fields(changes)}"
        _record_everywhere("person.updated", summary, person, actor)
        if "email" in changes and person.is_invited and person.is_active:
            send_invitation(person, actor)


def deactivate(person: Person, *, actor: Person | None) -> None:
    """Stop an account at once. Its roles are kept, unused, and no record changes."""
    with log.exclusive():
        person.refresh_from_db()
        _require_answerable(actor, person)
        if person == actor:
            raise Refusal(Code.NOT_ALLOWED, "You can't deactivate your own account.")
        if assign(person, {"is_active": False}):
            save(person, actor)
            _record_everywhere("person.deactivated", f"Deactivated {person}", person, actor)


def reactivate(person: Person, *, actor: Person | None) -> None:
    with log.exclusive():
        person.refresh_from_db()
        _require_answerable(actor, person)
        if assign(person, {"is_active": True}):
            save(person, actor)
            _record_everywhere("person.reactivated", f"Reactivated {person}", person, actor)


def send_invitation(person: Person, actor: Person | None) -> None:
    import_string(settings.INVITER)(person, actor=actor)


def _require_answerable(actor: Person | None, person: Person) -> Authority:
    authority = Authority.read(actor)
    if not authority.answers_for(person):
        raise Refusal(
            Code.NOT_ALLOWED,
            f"The account of {person} is also used outside the organizations that you manage.",
            instead="Change their roles at yours, or ask the portal's operator.",
        )
    return authority


def _check_new_address(person: Person, authority: Authority) -> None:
    # Whoever reads the address can reset the password, and then sign in this person's name.
    if not (person.is_invited or authority.is_operator):
        raise Refusal(
            Code.NOT_ALLOWED,
            f"{person} has set up their account, so you can't change its address.",
            instead="Ask the portal's operator.",
            field="email",
        )
    if Person.objects.filter(email=person.email).exists():
        message = f"{person.email} belongs to another account."
        raise Refusal(Code.ALREADY_REQUESTED, message, field="email")


def _record_everywhere(kind: str, summary: str, person: Person, actor: Person | None) -> None:
    """Log a change of account in the history of each place where the person works."""
    places = Organization.objects.filter(grants__person=person).distinct()
    for place in places:
        record(kind, summary, actor=actor, at=place, person=person.pk)
    if not places:
        log.record(kind, summary, actor=actor, data={"person": person.pk})
