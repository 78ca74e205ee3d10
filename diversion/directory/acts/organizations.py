"""Ambulance providers, and the settings that any organization has."""

from diversion.directory.authority import require_manager, require_overseer
from diversion.directory.models import Agency, Organization, Person, Provider
from diversion.ledger import log
from diversion.policy.refusal import Code, Refusal

from .saving import assign, changed_fields, record, save


def add_provider(agency: Agency, name: str, *, actor: Person | None, phone: str = "") -> Provider:
    with log.exclusive():
        require_overseer(actor, agency)
        provider = Provider(agency=agency, name=name, phone=phone)
        _refuse_twin(provider)
        save(provider, actor)
        record("provider.added", f"Added the provider {provider}", actor=actor, at=provider)
    return provider


def update_provider(provider: Provider, *, actor: Person | None, name: str, phone: str) -> None:
    with log.exclusive():
        provider.refresh_from_db()
        require_overseer(actor, provider.agency)
        if changes := assign(provider, {"name": name, "phone": phone}):
            _refuse_twin(provider)
            save(provider, actor)
            summary = f"Changed the details of {provider}: {changed_fields(changes)}"
            record("provider.updated", summary, actor=actor, at=provider, changes=changes)


def set_mfa_required(organization: Organization, required: bool, *, actor: Person | None) -> None:
    with log.exclusive():
        # Only the specific models keep a history.
        place = organization.specific
        place.refresh_from_db()
        require_manager(actor, place)
        if changes := assign(place, {"require_mfa": required}):
            save(place, actor)
            summary = f"{place} {'now' if required else 'no longer'} requires two-step sign-in"
            record("organization.updated", summary, actor=actor, at=place, changes=changes)


def _refuse_twin(provider: Provider) -> None:
    others = provider.agency.providers.exclude(pk=provider.pk)
    if others.filter(name__iexact=provider.name).exists():
        message = f"{provider.agency} already has a provider named {provider}."
        raise Refusal(Code.ALREADY_REQUESTED, message, field="name")
