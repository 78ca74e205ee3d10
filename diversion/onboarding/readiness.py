"""What would stop or slow a request, found before anyone needs to make one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.conf import settings
from django.urls import reverse
from django.utils import timezone

from diversion.directory.models import Agency, Grant, Hospital, Person
from diversion.policy.terms import Terms
from diversion.policy.vocabulary import SIGNING_ROLES, Role, Slot
from diversion.rulebook.lookup import terms_for

from .signers import HOSPITAL_SLOTS, Signers, signers_by_category

Holders = dict[Role, list[Person]]


class Gap(NamedTuple):
    text: str
    # The link that a manager follows to mend it.
    fix: str
    href: str
    blocks: bool = False


def hospital_gaps(hospital: Hospital) -> list[Gap]:
    """The gaps that block a request come first."""
    if hospital.retired_at:
        return []
    terms = terms_for(hospital.agency)
    signers = signers_by_category(hospital, terms.policy)
    holders: Holders = defaultdict(list)
    grants = Grant.objects.filter(organization=hospital, person__is_active=True)
    for grant in grants.select_related("person"):
        holders[Role(grant.role)].append(grant.person)
    gaps = [
        *_missing_signers(hospital, signers, holders),
        *_doubled_signers(hospital, signers, holders),
        *_unreachable_administrator(hospital, holders),
        *_written_policy(hospital, terms),
    ]
    return sorted(gaps, key=lambda gap: not gap.blocks)


def unset_contacts(agency: Agency) -> list[str]:
    """Whom the policy says to call or write to, and the agency has given no way to reach."""
    terms = terms_for(agency)
    policy = terms.policy
    contacts = filter(None, map(terms.contact, policy.contacts))
    return [
        *(f"a phone number for {contact.name}" for contact in contacts if not contact.phone),
        *(
            f"an email address for {name}"
            for key, name in policy.recipients.items()
            if not agency.recipients.get(key)
        ),
    ]


def has_mail_server() -> bool:
    return not settings.EMAIL_BACKEND.endswith(".NoMailServer")


def _missing_signers(
    hospital: Hospital, signers: Sequence[Signers], holders: Holders
) -> Iterator[Gap]:
    invite = reverse("directory:invite", args=[hospital.pk])
    people = reverse("directory:people", args=[hospital.pk])
    gaps = []
    for slot in HOSPITAL_SLOTS:
        is_needed = any(slot in each.everyone for each in signers)
        if not is_needed or any(not person.is_invited for person in holders[slot.role]):
            continue
        effect, blocks = _going_without(slot, signers)
        role = _in_a_sentence(slot)
        if holders[slot.role]:
            text = f"No {role} has taken up their invitation. {effect}"
            gaps.append(Gap(text, "See people", f"{people}?role={slot}", blocks))
        else:
            text = f"There is no {role}. {effect}"
            gaps.append(Gap(text, "Invite one", f"{invite}?role={slot}", blocks))
    can_ask = any(not person.is_invited for role in SIGNING_ROLES for person in holders[role])
    if not (can_ask or any(gap.blocks for gap in gaps)):
        yield Gap("Nobody who may request a diversion can sign in yet.", "See people", people, True)
    yield from gaps


def _going_without(slot: Slot, signers: Sequence[Signers]) -> tuple[str, bool]:
    """What follows from having nobody for a line, and whether it stops a diversion."""
    if slot.may_be_verbal:
        return "That authorization can only be recorded verbally.", False
    held_up = [each.category.name for each in signers if slot in each.before]
    others = [each.category.name for each in signers if slot not in each.before]
    if not held_up:
        return "That signature is owed after a diversion starts.", False
    if len(held_up) <= len(others):
        return f"That holds up: {', '.join(held_up)}.", True
    exceptions = f" except {', '.join(others)}" if others else ""
    return f"That holds up every request{exceptions}.", True


def _doubled_signers(
    hospital: Hospital, signers: Sequence[Signers], holders: Holders
) -> Iterator[Gap]:
    """One person fills one line, so someone with two roles may leave a line with nobody."""
    for each in signers:
        slots = [slot for slot in each.before if not slot.may_be_verbal]
        choices = [[p for p in holders[slot.role] if not p.is_invited] for slot in slots]
        if all(choices) and not _can_differ(sorted(choices, key=len), frozenset()):
            roles = ", ".join(map(_in_a_sentence, slots))
            text = f"Too few people hold these roles for a different one to sign each: {roles}."
            yield Gap(text, "See people", reverse("directory:people", args=[hospital.pk]), True)
            return


def _can_differ(choices: Sequence[list[Person]], taken: frozenset[Person]) -> bool:
    return not choices or any(
        _can_differ(choices[1:], taken | {person}) for person in choices[0] if person not in taken
    )


def _unreachable_administrator(hospital: Hospital, holders: Holders) -> Iterator[Gap]:
    administrators = holders[Role.ADMINISTRATOR]
    if administrators and not any(person.phone for person in administrators):
        yield Gap(
            "No administrator has a phone number, so nobody can reach one who is away.",
            "Add a number",
            reverse("directory:person", args=[hospital.pk, administrators[0].pk]),
        )


def _written_policy(hospital: Hospital, terms: Terms) -> Iterator[Gap]:
    href = reverse("onboarding:written_policy", args=[hospital.pk])
    due, clause = hospital.policy_review_on, terms.policy.hospital_policy_clause
    if due is None and clause:
        text = f"The agency requires a written diversion policy ({clause}), and none is on file."
        yield Gap(text, "File it", href)
    elif due and due < timezone.localdate(timezone=terms.zone):
        text = f"The written diversion policy was due for review on {due:%b} {due.day}, {due.year}."
        yield Gap(text, "Update it", href)


def _in_a_sentence(slot: Slot) -> str:
    return slot.label if slot.label[:2].isupper() else slot.label.lower()
