"""The demo's made-up organizations and people."""

import tomllib
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

from django.utils import timezone
from django.utils.text import slugify

from diversion.directory.acts.hospitals import add_hospital
from diversion.directory.acts.organizations import add_provider
from diversion.directory.models import Agency, Grant, Hospital, Organization, Person
from diversion.policy.vocabulary import ROLES_HELD_AT, Role
from diversion.rulebook.lookup import terms_for
from portal.accounts.models import SigningCredential
from portal.accounts.signing import set_pin

PIN = "246813"
OPERATOR_EMAIL = "operator@demo.example"

_GIVEN_NAMES = (
    "Nora Pablo Hana Adaeze Sam Tomás Lena Mina Vera Dev "
    "Rita Gil Eli Yuki Omar Chloé Binh Ines Kofi"
)
_FAMILY_NAMES = (
    "Placeholder Example Sample Madeup Notreal Anybody Testcase Pretend Fictional Standin Mockup"
)
_TITLES = {Role.ADMINISTRATOR: "Administrator on Duty"}


def world() -> list[dict[str, Any]]:
    return tomllib.loads(Path(__file__).with_name("world.toml").read_text("utf-8"))["hospital"]


def holder(organization_id: int, role: Role) -> Person:
    holders = Person.objects.filter(grants__organization=organization_id, grants__role=role)
    return holders.filter(is_active=True).earliest("pk")


def assemble() -> None:
    names = _names()
    operator = Person.objects.create_superuser(OPERATOR_EMAIL, "Opal Operator")
    for agency in Agency.objects.all():
        policy = terms_for(agency).policy
        agency.recipients = {key: [f"{key}@{agency.slug}.example"] for key in policy.recipients}
        unlisted = (key for key, contact in policy.contacts.items() if not contact.phone)
        agency.phones = dict.fromkeys(unlisted, "(213) 555-0199")
        agency.save()
        _staff(agency, names)
        name = f"Pretend Ambulance of {agency.counties[0]}"
        _staff(add_provider(agency, name, actor=None), names)
    for number, entry in enumerate(world()):
        _staff(_open_hospital(entry, number), names)
    Person.objects.update(last_login=timezone.now())
    _share_one_pin(operator)


def _open_hospital(entry: dict[str, Any], number: int) -> Hospital:
    agency = Agency.objects.get(slug=entry["agency"])
    return add_hospital(
        agency,
        actor=None,
        name=entry["name"],
        city=entry["city"],
        county=agency.counties[0],
        latitude=entry["at"][0],
        longitude=entry["at"][1],
        designations=entry.get("designations", []),
        # 555-0100 to 555-0199 are set aside for fiction.
        phone=f"(213) 555-01{number:02}",
    )


def _staff(organization: Organization, names: Iterator[str]) -> None:
    domain = slugify(organization.name)[:40].strip("-")
    for role in Role:
        if role in ROLES_HELD_AT[organization.party]:
            person = Person.objects.create_user(f"{role}@{domain}.example", next(names))
            title = _TITLES.get(role, "")
            Grant.objects.create(person=person, organization=organization, role=role, title=title)


def _names() -> Iterator[str]:
    """The two lists' lengths share no factor, so a name repeats only after all pairs."""
    given, family = _GIVEN_NAMES.split(), _FAMILY_NAMES.split()
    return (f"{given[n % len(given)]} {family[n % len(family)]}" for n in count())


def _share_one_pin(first: Person) -> None:
    # Hashing is slow by design, so one hash serves everyone.
    set_pin(PIN, actor=first)
    sealed = SigningCredential.objects.get(person=first).sealed_pin
    SigningCredential.objects.bulk_create(
        SigningCredential(person=person, sealed_pin=sealed)
        for person in Person.objects.exclude(pk=first.pk)
    )
