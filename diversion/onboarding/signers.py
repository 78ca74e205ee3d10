"""Who signs each of a hospital's diversions: the agency's minimum, and whom the hospital adds."""

from functools import partial
from typing import NamedTuple

from diversion.directory.models import Hospital
from diversion.policy.authorization import required_signers
from diversion.policy.schema import Category, Policy
from diversion.policy.vocabulary import Party, Slot

HOSPITAL_SLOTS = tuple(slot for slot in Slot if slot is not Slot.AGENCY)


class Signers(NamedTuple):
    id: str
    category: Category
    minimum: list[Slot]
    added: list[Slot]
    # Those without whom it does not start.
    before: list[Slot]

    @property
    def everyone(self) -> list[Slot]:
        return self.minimum + self.added


def signers_by_category(hospital: Hospital, policy: Policy) -> list[Signers]:
    """One entry for each category that the hospital itself may request."""
    entries = []
    for key, category in policy.categories.items():
        designated = not category.needs or set(category.needs) & set(hospital.designations)
        if category.offered and designated and Party.HOSPITAL in category.requested_by:
            own = [*hospital.added_signers, *hospital.category_signers.get(key, ())]
            ask = partial(
                required_signers, category, None, origin=Party.HOSPITAL, requester_roles=()
            )
            minimum, full = ask().slots, ask(added=own)
            added = [slot for slot in full.slots if slot not in minimum]
            entries.append(Signers(key, category, minimum, added, full.before))
    return entries
