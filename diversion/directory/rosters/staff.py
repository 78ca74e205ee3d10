"""Inviting people and giving them roles from a table. It never takes a role away."""

import re
from collections import defaultdict
from pathlib import Path
from typing import IO

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from diversion.directory.acts.people import add_person, send_invitation
from diversion.directory.authority import Authority
from diversion.directory.models import Agency, Grant, Hospital, Organization, Person
from diversion.directory.models.people import NAME_TRIMMINGS
from diversion.policy.vocabulary import Role
from diversion.tables import Column, Row, TableError, read_table

from .outcome import Outcome, all_or_nothing, blaming
from .roles import read_roles
from .territory import Territory
from .wording import Unreadable, did_you_mean, facility_id, name_key, namesakes, one_line, words

COLUMNS = (
    Column(
        "email",
        ("email address", "email addr", "work email", "work email address", "mail"),
        required=True,
    ),
    Column(
        "role",
        (
            "roles",
            "portal role",
            "position",
            "job role",
            "job",
            "role/title",
            "title/role",
            "job title",
            "title",
        ),
        required=True,
    ),
    Column("name", ("full name", "staff name", "employee name", "employee", "staff", "person")),
    Column("first_name", ("first", "given name")),
    Column("last_name", ("last", "surname", "family name")),
    Column(
        "organization",
        ("hospital", "facility", "hospital name", "facility name", "org", "site", "employer"),
    ),
    Column("facility_id", ("hospital id", "organization id", "oshpd id", "hcai id")),
    Column("provider", ("ambulance provider",)),
    Column("agency", ("ems agency",)),
    Column("title", ("job title", "position")),
    Column("initials"),
    Column("phone", ("phone number", "mobile", "cell", "cell phone", "mobile phone", "telephone")),
)


def import_staff(
    source: str | Path | IO[bytes],
    *,
    actor: Person | None,
    organization: Organization | None = None,
    dry_run: bool = False,
) -> Outcome:
    """`organization` is where people work whose row doesn't say."""
    with read_table(source, COLUMNS) as table:
        rows = list(table)
        if not (rows or table.problems):
            raise TableError("The file lists nobody.")
        with all_or_nothing(table, dry_run=dry_run):
            intake = _Intake(actor, _Workplaces(actor, organization))
            for row in rows:
                with blaming(table, row.number):
                    intake.take(row)
            if not (dry_run or table.problems):
                for person in intake.newcomers:
                    send_invitation(person, actor)
    intake.outcome.note_unread_columns(table)
    return intake.outcome


class _Workplaces:
    """The organizations that the actor manages, by what a roster might call them."""

    def __init__(self, actor: Person | None, default: Organization | None) -> None:
        managed = Authority.read(actor).managed()
        places = [
            each.specific
            for each in managed.select_related("as_agency", "as_hospital", "as_provider")
        ]
        hospitals = [each for each in places if isinstance(each, Hospital)]
        self.default = default or (hospitals[0] if len(hospitals) == 1 else None)
        self.names = [place.name for place in places]
        self.by_id = {each.facility_id: each for each in hospitals if each.facility_id}
        self.territory = Territory(each for each in places if isinstance(each, Agency))
        self.by_name: dict[str, list[Organization]] = defaultdict(list)
        for place in places:
            self.by_name[name_key(place.name)].append(place)

    def of(self, row: Row) -> Organization:
        text = row["facility_id"] or row["organization"] or row["provider"] or row["agency"]
        if not text:
            if self.default is None:
                raise Unreadable("Say where the person works, in a column headed Organization.")
            return self.default
        if place := self.by_id.get(facility_id(text)):
            return place
        # A county's name means its agency, even where a hospital's name begins with it.
        if name_key(text) not in self.by_name and (agency := self.territory.find_agency(text)):
            return agency
        candidates = namesakes(self.by_name, text)
        if len(candidates) > 1:
            raise Unreadable(f"More than one organization is named {text}. Give its facility id.")
        if candidates:
            return candidates[0]
        hint = did_you_mean(text, self.names)
        raise Unreadable(f"“{text}” is not an organization that you manage.{hint}")


class _Intake:
    def __init__(self, actor: Person | None, workplaces: _Workplaces) -> None:
        self.actor = actor
        self.workplaces = workplaces
        self.outcome = Outcome(("invited", "updated"))
        self.newcomers: list[Person] = []
        self.first_row: dict[str, Row] = {}

    def take(self, row: Row) -> None:
        email, name, place = _email(row["email"]), _name(row), self.workplaces.of(row)
        roles = read_roles(row["role"], place)
        self._refuse_shared_address(email, row)
        known = Person.objects.filter(email=email).first()
        if not (known or name):
            raise Unreadable("The person has no name.")
        grants = Grant.objects.filter(person__email=email, organization=place)
        before = dict(grants.values_list("role", "title"))
        title = row["title"] or before.get(Role.ADMINISTRATOR) or roles.get(Role.ADMINISTRATOR, "")
        person = add_person(
            place,
            list(roles),
            actor=self.actor,
            email=email,
            name=name,
            initials="".join(filter(str.isalpha, row["initials"])),
            phone=row["phone"],
            title=one_line(title),
            invite=False,
        )
        detail = f"{', '.join(role.label for role in roles)} at {place}"
        if not known:
            self.newcomers.append(person)
            self.outcome.add("invited", f"{person} <{email}>", detail)
        elif before != dict(grants.values_list("role", "title")):
            self.outcome.add("updated", f"{person} <{email}>", detail)
        else:
            self.outcome.unchanged += 1
        if name and _name_words(name) != _name_words(person.name):
            self.outcome.notes.append(
                f"Row {row.number}: {email} is the account of {person}, which keeps that name."
            )

    def _refuse_shared_address(self, email: str, row: Row) -> None:
        first = self.first_row.setdefault(email, row)
        if _name(row) and _name_words(_name(row)) != _name_words(_name(first)):
            raise Unreadable(
                f"Row {first.number} gives {email} to {_name(first)}. "
                "Each person signs for themselves, so each needs an address of their own."
            )


def _email(cell: str) -> str:
    """The address in a cell, which a mail program may have written as "Name <address>"."""
    if not cell:
        raise Unreadable("The person has no email address.")
    bracketed = re.fullmatch(r"[^<>]*<([^<>]+)>;?", cell)
    address = (bracketed[1] if bracketed else cell).lower().removeprefix("mailto:").strip(" ;,")
    try:
        validate_email(address)
    except ValidationError:
        raise Unreadable(f"“{cell}” is not an email address.") from None
    return address


def _name(row: Row) -> str:
    """The name in speaking order: "Lee, Pat" is Pat Lee, while "Pat Lee, RN" stays."""
    name = one_line(row["name"] or f"{row['first_name']} {row['last_name']}")
    family, *rest = (part.strip() for part in name.split(","))
    if rest and _name_words(rest[0]) and not (" " in family and rest[0].isupper()):
        given, letters = rest[0].split(), rest[1:]
        # In "Lee, Pat RN", the letters still belong at the end.
        while len(given) > 1 and given[-1].replace(".", "").lower() in NAME_TRIMMINGS:
            letters.insert(0, given.pop())
        return ", ".join([" ".join([*given, family]), *letters])
    return name


def _name_words(name: str) -> set[str]:
    return set(words(name)) - NAME_TRIMMINGS
