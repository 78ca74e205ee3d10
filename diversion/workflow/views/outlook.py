"""What a request would set off, in words, before anyone makes it."""

from dataclasses import dataclass

from diversion.directory.models import Hospital, Person
from diversion.policy.outline.parts import length
from diversion.policy.schema import Category, Contact, DutyRule
from diversion.policy.spans import is_zero
from diversion.policy.terms import Terms
from diversion.policy.vocabulary import Party, Slot
from diversion.workflow import offers
from diversion.workflow.models import Diversion

_COUNTED_FROM = {"start": " of the start", "end": " of re-opening", "event": " of the event"}


@dataclass(frozen=True)
class Consequence:
    title: str
    when: str
    contact: Contact | None
    owed_by_agency: bool


@dataclass(frozen=True)
class Outlook:
    slots: list[Slot]
    slots_before: list[Slot]
    own_slots: list[Slot]
    duties: list[Consequence]

    @property
    def is_placed(self) -> bool:
        """Whether the agency itself is the one asking."""
        return Slot.AGENCY in self.own_slots

    @property
    def awaited(self) -> list[Slot]:
        return [slot for slot in self.slots_before if slot not in self.own_slots]

    @property
    def starts_at_once(self) -> bool:
        return not self.awaited

    def beyond(self, other: "Outlook") -> "Outlook":
        """What this one adds to `other`."""
        return Outlook(
            [slot for slot in self.slots if slot not in other.slots],
            self.slots_before,
            self.own_slots,
            [duty for duty in self.duties if duty not in other.duties],
        )


def deadline_in_words(rule: DutyRule, terms: Terms) -> str:
    if rule.due == "at_once":
        due = "at once"
    elif rule.recurring:
        due = f"every {length(terms, rule.due)}"
    elif is_zero(terms.resolve(rule.due)) and rule.due_from == "start":
        due = "before the start"
    elif is_zero(terms.resolve(rule.due)):
        due = "at once"
    else:
        due = f"within {length(terms, rule.due)}{_COUNTED_FROM.get(rule.due_from, '')}"

    conditions = []
    if rule.planned:
        conditions.append("if planned ahead")
    if rule.longer_than:
        conditions.append(f"if it lasts over {length(terms, rule.longer_than)}")
    if rule.opens == "end" and rule.due_from != "end":
        conditions.append("on re-opening")
    if rule.opens == "renewal":
        conditions.append("on each renewal")
    return ", ".join([*conditions, due])


def duration_in_words(category: Category, terms: Terms) -> str:
    if category.lasts is None:
        return "Until it is re-opened"
    return f"{length(terms, category.lasts)}, then it re-opens by itself"


def _is_conditional(rule: DutyRule) -> bool:
    return bool(rule.planned or rule.longer_than)


def phone_list(terms: Terms) -> list[Contact]:
    contacts = map(terms.contact, terms.policy.contacts)
    return [contact for contact in contacts if contact and contact.phone]


def outlook(
    hospital: Hospital,
    category: str,
    person: Person | None,
    reason: str = "",
    renews: Diversion | None = None,
) -> Outlook:
    preview = offers.preview(hospital, category, person, reason, renews)
    duties = [
        Consequence(
            rule.title,
            deadline_in_words(rule, preview.terms),
            preview.terms.contact(rule.contact) if rule.kind == "call" else None,
            rule.owed_by is Party.AGENCY,
        )
        for rule in sorted(preview.duties, key=_is_conditional)
    ]
    return Outlook(list(preview.slots), list(preview.slots_before), list(preview.own_slots), duties)
