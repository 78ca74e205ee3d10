"""Who may change the directory."""

from dataclasses import dataclass
from typing import Self

from django.db.models import Q, QuerySet

from diversion.policy.refusal import Code, Refusal
from diversion.policy.vocabulary import Role

from .access import Access
from .models import Agency, Organization, Person

# Providers have no manager's role, so their supervisors keep their own list of people.
MANAGING_ROLES = frozenset({Role.HOSPITAL_MANAGER, Role.AGENCY_MANAGER, Role.PROVIDER_SUPERVISOR})


@dataclass(frozen=True)
class Authority:
    access: Access
    is_operator: bool

    @classmethod
    def of(cls, person: Person) -> Self:
        """As read for this request: for deciding what a page shows."""
        return cls(person.access, person.is_operator)

    @classmethod
    def read(cls, actor: Person | None) -> Self:
        """As of now: for a write, inside the lock. A command has an operator's authority."""
        if actor is None:
            return cls(Access(()), is_operator=True)
        operators = Person.objects.filter(is_operator=True, is_active=True)
        return cls(actor.read_access(), operators.filter(pk=actor.pk).exists())

    @property
    def manages_any(self) -> bool:
        return self.is_operator or bool(self.access.where(MANAGING_ROLES))

    def manages(self, organization_id: int) -> bool:
        """May choose this organization's people and its own settings."""
        return self.is_operator or self.access.holds(organization_id, MANAGING_ROLES)

    def oversees(self, agency_id: int) -> bool:
        """May add, designate and retire this agency's hospitals, and list its providers."""
        return self.is_operator or self.access.holds(agency_id, {Role.AGENCY_MANAGER})

    def answers_for(self, person: Person) -> bool:
        """May change the account itself, which takes managing every place where it is used."""
        if self.is_operator:
            return True
        places = set(person.grants.values_list("organization_id", flat=True))
        return bool(places) and not person.is_operator and all(map(self.manages, places))

    def managed(self) -> QuerySet[Organization]:
        everything = Organization.objects.all()
        if self.is_operator:
            return everything
        return everything.filter(pk__in=self.access.where(MANAGING_ROLES))

    def overseen(self) -> QuerySet[Agency]:
        agencies = Agency.objects.order_by("name")
        if self.is_operator:
            return agencies
        return agencies.filter(pk__in=self.access.where({Role.AGENCY_MANAGER}))

    def known(self) -> QuerySet[Organization]:
        """The organizations whose records exist, as far as this person can tell."""
        if self.is_operator:
            return Organization.objects.all()
        agencies = self.access.agency_ids
        return Organization.objects.filter(
            Q(pk__in={holding.organization_id for holding in self.access.holdings})
            | Q(as_hospital__agency__in=agencies)
            | Q(as_provider__agency__in=agencies)
        )


def require_manager(actor: Person | None, organization: Organization) -> None:
    if not Authority.read(actor).manages(organization.pk):
        raise Refusal(Code.NOT_ALLOWED, f"Only a manager at {organization} may do this.")


def require_overseer(actor: Person | None, agency: Agency) -> None:
    if not Authority.read(actor).oversees(agency.pk):
        raise Refusal(Code.NOT_ALLOWED, f"Only a manager at {agency} may do this.")
