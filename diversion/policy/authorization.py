"""Who must sign a request, and what makes a signature good."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from .refusal import Code, Refusal
from .schema import Category, Reason
from .vocabulary import SIGNING_ROLES, Party, Role, Slot

# The two slots that one person may fill together: the house supervisor as named designee.
DESIGNEE_SLOTS = frozenset({Slot.HOUSE_SUPERVISOR, Slot.ADMINISTRATOR})


class Signers(NamedTuple):
    slots: list[Slot]
    # The slots that hold the diversion back. The others are owed once it has started.
    before: list[Slot]
    # The slots that the request itself signs.
    own: list[Slot]


def required_signers(
    category: Category,
    reason: Reason | None,
    *,
    origin: Party,
    requester_roles: Collection[Role],
    added: Iterable[str] = (),
    renewal: bool = False,
) -> Signers:
    """`added` are the slots that the hospital puts on top of the agency's minimum."""
    if origin is not Party.HOSPITAL:
        placed = origin is Party.AGENCY
        return Signers([Slot.AGENCY], [Slot.AGENCY], [Slot.AGENCY] if placed else [])

    held = [slot for slot in Slot if slot.role in SIGNING_ROLES.intersection(requester_roles)]
    gates = {Slot.AGENCY} if reason and reason.waiver else set()
    if renewal:
        gates.update(category.renewal_signers)
    slots = {*category.signers, *(category.signers_before or ()), *map(Slot, added), *gates}
    if not category.signers and slots.isdisjoint(held):
        slots.update(held[:1])
    before = slots if category.signers_before is None else {*category.signers_before, *gates}

    candidates = sorted((slot for slot in held if slot in slots), key=lambda s: s not in before)
    own = candidates[:1]
    if DESIGNEE_SLOTS.issubset(candidates) and own[0] in DESIGNEE_SLOTS:
        own = _in_order(DESIGNEE_SLOTS)
    return Signers(_in_order(slots), _in_order(before), own)


def awaited_before_agency(category: Category, blocking: Iterable[Slot]) -> list[Slot]:
    """The hospital's slots that the agency's approval waits for. A waiver waits for none."""
    if Slot.AGENCY not in (*category.signers, *(category.signers_before or ())):
        return []
    return [slot for slot in blocking if slot is not Slot.AGENCY]


def may_also_fill(slot: Slot, filled: Collection[Slot]) -> bool:
    """Whether someone who has `filled` slots of a request may take one more."""
    return not filled or {slot, *filled} == DESIGNEE_SLOTS


def check_initials(typed: str, own: str) -> None:
    if not _letters(typed) or _letters(typed) != _letters(own):
        raise Refusal(
            Code.WRONG_INITIALS,
            "Those are not the signer's initials." if typed.strip() else "Type your initials.",
            instead="Each person signs with the initials on their own profile.",
            field="initials",
        )


def is_same_name(one: str, other: str) -> bool:
    return _letters(one.split(",")[0]) == _letters(other.split(",")[0])


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text)).casefold()


def _in_order(slots: Collection[Slot]) -> list[Slot]:
    return [slot for slot in Slot if slot in slots]
