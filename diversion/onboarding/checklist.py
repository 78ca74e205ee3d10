"""The steps from an empty portal to a first diversion, each ticked off by what is on record."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Count
from django.urls import reverse

from diversion.directory.authority import Authority
from diversion.directory.models import Agency, Hospital
from diversion.ledger.models import Event
from diversion.policy.vocabulary import Role
from diversion.rulebook.lookup import terms_for

from .readiness import has_mail_server, hospital_gaps, unset_contacts
from .signers import signers_by_category


class Step(NamedTuple):
    title: str
    hint: str
    done: bool
    href: str = ""


def checklist(authority: Authority) -> list[Step]:
    """The steps for this manager; none once all of them are done."""
    hospitals = Hospital.objects.active().select_related("agency")
    if authority.is_operator or not authority.overseen():
        managed = hospitals.filter(pk__in=authority.managed())
        # An operator's first hospital is the one that they have begun to staff.
        first = managed.annotate(staff=Count("grants")).order_by("-staff", "pk").first()
        steps = [
            *(_operator_steps(first) if authority.is_operator else ()),
            *(_hospital_steps(first, authority) if first else ()),
        ]
    else:
        steps = list(_agency_steps(authority.overseen()[0]))
    return [] if all(step.done for step in steps) else steps


def _operator_steps(first: Hospital | None) -> Iterator[Step]:
    yield Step(
        "Connect a mail server",
        "Set EMAIL_URL, or no reminder goes out by email. Until then, hand each person their "
        "invitation link, from “Help them sign in” on their page.",
        has_mail_server(),
    )
    yield Step(
        "Add your hospital",
        "Choose its EMS agency and designations. An agency can upload the state's listing instead.",
        first is not None,
        reverse("directory:hospitals" if first else "directory:add_hospital"),
    )
    if first is None:
        yield Step("Invite the people who sign", "By hand, or from your roster.", False)
        yield Step("Make the first request", "Its signers put the hospital on diversion.", False)


def _hospital_steps(hospital: Hospital, authority: Authority) -> Iterator[Step]:
    signers = signers_by_category(hospital, terms_for(hospital.agency).policy)
    needed = {slot.role for each in signers for slot in each.everyone} - {Role.DUTY_OFFICER}
    held = set(hospital.grants.filter(person__is_active=True).values_list("role", flat=True))
    roles = ", ".join(role.label for role in Role if role in needed) or "anyone who may request"
    people = reverse("directory:people", args=[hospital.pk])
    yield Step(
        "Invite the people who sign",
        f"At {hospital}: {roles}. Its policy page can change who is needed.",
        bool(held) and needed <= held,
        people,
    )
    yield Step(
        "Have them set up their accounts",
        "Each follows the link in their invitation and chooses a password.",
        not any(gap.blocks for gap in hospital_gaps(hospital)),
        people,
    )
    if authority.oversees(hospital.agency_id):
        yield _contacts_step(hospital.agency)
    yield Step(
        "Make the first request",
        "A charge nurse signs in and starts it. Where the agency has no accounts here, its "
        "approval is recorded verbally.",
        Event.objects.filter(hospital_id=hospital.pk, kind="diversion.started").exists(),
    )


def _agency_steps(agency: Agency) -> Iterator[Step]:
    yield Step(
        "Add your hospitals",
        "Upload the state's listing or your own roster, then check their designations.",
        agency.hospitals.exists(),
        reverse("directory:upload_hospitals"),
    )
    yield _contacts_step(agency)
    yield Step(
        "Invite your duty officers",
        "They approve requests, and are told when a hospital's call is overdue.",
        agency.grants.filter(role=Role.DUTY_OFFICER, person__is_active=True).exists(),
        reverse("directory:people", args=[agency.pk]),
    )
    yield Step(
        "Bring in the first hospital manager",
        "Ask the portal's operator to invite them. They then invite their own staff.",
        agency.hospitals.filter(grants__role=Role.HOSPITAL_MANAGER).exists(),
    )


def _contacts_step(agency: Agency) -> Step:
    unset = unset_contacts(agency)
    return Step(
        "Enter the agency's phone numbers and notice recipients",
        f"Still needed: {'; '.join(unset)}."
        if unset
        else "Calls and notices have somewhere to go.",
        not unset,
        reverse("rulebook:settings", args=[agency.slug]),
    )
