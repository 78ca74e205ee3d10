"""What a person's roles let them reach."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from diversion.policy.vocabulary import AGENCY_ROLES, HOSPITAL_ROLES, Role


class Holding(NamedTuple):
    role: Role
    organization_id: int
    # The agency that the organization is, or that it answers to.
    agency_id: int
    title: str


@dataclass(frozen=True)
class Access:
    holdings: tuple[Holding, ...]

    def roles_at(self, organization_id: int) -> frozenset[Role]:
        return frozenset(h.role for h in self.holdings if h.organization_id == organization_id)

    def holds(self, organization_id: int, roles: Collection[Role]) -> bool:
        return not self.roles_at(organization_id).isdisjoint(roles)

    def where(self, roles: Collection[Role]) -> frozenset[int]:
        """The organizations at which any of these roles is held."""
        return frozenset(h.organization_id for h in self.holdings if h.role in roles)

    def title_as(self, role: Role, organization_id: int) -> str:
        held = (h for h in self.holdings if (h.role, h.organization_id) == (role, organization_id))
        return next((h.title for h in held), "")

    def provider_in(self, agency_id: int) -> int | None:
        """A provider in this agency's area that the person supervises."""
        held = (h for h in self.holdings if h.role is Role.PROVIDER_SUPERVISOR)
        return next((h.organization_id for h in held if h.agency_id == agency_id), None)

    @property
    def hospital_ids(self) -> frozenset[int]:
        """Hospitals where the person is staff; a viewer is not."""
        return self.where(HOSPITAL_ROLES)

    @property
    def agency_ids(self) -> frozenset[int]:
        """Agencies where the person is staff; a viewer is not."""
        return self.where(AGENCY_ROLES)

    @property
    def home_agency_ids(self) -> frozenset[int]:
        """Agencies in whose area the person holds any role."""
        return frozenset(h.agency_id for h in self.holdings)
