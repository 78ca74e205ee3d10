"""Issuing and revoking wall displays' links and API tokens."""

import secrets
from collections.abc import Collection
from typing import TypeVar

from diversion.directory.acts import saving
from diversion.directory.authority import require_manager
from diversion.directory.models import Agency, Organization, Person
from diversion.ledger import log
from diversion.policy.refusal import Code, Refusal
from diversion.policy.vocabulary import Party

from .models import Display, Scope, Token, digest_of
from .reach import home_agency_id

K = TypeVar("K", Display, Token)


def agencies_for(organization: Organization) -> list[Agency]:
    """The boards that an organization may put on its wall: its own, then its neighbors'."""
    home = Agency.objects.get(pk=home_agency_id(organization))
    return [home, *Agency.objects.filter(slug__in=home.neighbors).exclude(pk=home.pk)]


def scopes_for(organization: Organization) -> list[Scope]:
    """History holds names and free text, which are for a hospital and its agency alone."""
    is_provider = organization.kind == Party.PROVIDER
    return [scope for scope in Scope if not (is_provider and scope is Scope.HISTORY)]


def issue_display(
    organization: Organization, name: str, agency: Agency, *, actor: Person
) -> tuple[Display, str]:
    """A display, and the secret of its link, which is kept nowhere."""
    if agency not in agencies_for(organization):
        message = f"{organization} can't show the board of {agency}."
        raise Refusal(Code.NOT_ALLOWED, message, field="agency")
    return _issue(Display(organization=organization, name=name, agency=agency), actor)


def issue_token(
    organization: Organization,
    name: str,
    scopes: Collection[str],
    *,
    actor: Person,
    requests_per_minute: int = Token.USUAL_RATE,
) -> tuple[Token, str]:
    """A token, and its secret, which is kept nowhere."""
    allowed = [scope.value for scope in scopes_for(organization)]
    if not scopes or not set(scopes) <= set(allowed):
        message = f"Choose what the token may read, from: {', '.join(allowed)}."
        raise Refusal(Code.NOT_ALLOWED, message, field="scopes")
    token = Token(
        organization=organization,
        name=name,
        scopes=[scope for scope in allowed if scope in scopes],
        requests_per_minute=requests_per_minute,
    )
    return _issue(token, actor)


def revoke(key: K, *, actor: Person) -> K:
    with log.exclusive() as now:
        key.refresh_from_db()
        require_manager(actor, key.organization)
        if key.revoked_at is None:
            key.revoked_at = now
            key.save(update_fields=["revoked_at"])
            _record(key, "revoked", actor)
    return key


def _issue(key: K, actor: Person) -> tuple[K, str]:
    secret = key.PREFIX + secrets.token_urlsafe(32)
    with log.exclusive() as now:
        require_manager(actor, key.organization)
        namesakes = type(key).objects.filter(organization=key.organization, name=key.name)
        if namesakes.filter(revoked_at=None).exists():
            raise Refusal(
                Code.ALREADY_REQUESTED,
                f"There is already a {key.NOUN} with this name.",
                instead="Choose another name or, if its secret is lost, revoke that one first.",
                field="name",
            )
        key.digest, key.ending = digest_of(secret), secret[-4:]
        key.issued_at, key.issued_by = now, actor.name
        saving.save(key, actor)
        _record(key, "issued", actor)
    return key, secret


def _record(key: Display | Token, verb: str, actor: Person) -> None:
    saving.record(
        f"{key._meta.model_name}.{verb}",
        f'{verb.capitalize()} the {key.NOUN} "{key.name}"',
        actor=actor,
        at=key.organization,
        key=key.pk,
        **({"scopes": key.scopes} if isinstance(key, Token) else {}),
    )
