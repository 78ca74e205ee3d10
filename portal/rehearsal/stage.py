"""The made-up agency, hospitals and people of one scenario."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches

from diversion.directory.models import Grant, Hospital, Organization, Person, Provider
from diversion.directory.models.organizations import joint_signers
from diversion.policy import obligations
from diversion.policy.loader import parse_policy, shipped_sources
from diversion.policy.vocabulary import ROLES_HELD_AT, Party, Role
from diversion.rulebook.versions import load_policy

from .script import Scenario, ScriptError

ONE_SPOT = {"latitude": 36.0, "longitude": -119.0}


class Stage:
    def __init__(self, scenario: Scenario, source: str) -> None:
        self.agency = load_policy(source, actor=None).agency
        self.provider = Provider.objects.create(name="Made-up Ambulance", agency=self.agency)
        self.hospitals = {
            name: Hospital.objects.create(
                name=f"Hospital {name}",
                agency=self.agency,
                designations=designations,
                added_signers=joint_signers() if scenario.joint else [],
                **ONE_SPOT,
            )
            for name, designations in scenario.hospitals.items()
        }
        self.named_roles = scenario.people
        self.people = {
            name: self._hire(name, roles, self.hospital("a"))
            for name, roles in scenario.people.items()
        }
        for name, hospital in self.hospitals.items():
            for role in Role:
                seat = self._seat(role, name)
                if seat not in self.people:
                    self.people[seat] = self._hire(f"The {seat}", [role], hospital)
        self.ids = _known_ids(source)

    def hospital(self, name: str) -> Hospital:
        return self.hospitals[known("hospital", name, self.hospitals)]

    def person(self, who: str, at: str) -> Person:
        """One of the scenario's `people`, a role at hospital `at`, or `role@hospital`."""
        if who in self.named_roles:
            return self.people[who]
        place = known("hospital", who.partition("@")[2] or at, self.hospitals)
        return self.people[self._seat(self.role_of(who), place)]

    def role_of(self, who: str) -> Role:
        if who in self.named_roles:
            return self.named_roles[who][0]
        return Role(known("role or person", who.partition("@")[0], [*Role, *self.named_roles]))

    def check_id(self, kind: str, name: str) -> str:
        return known(kind, name, self.ids[kind])

    def _seat(self, role: Role, hospital: str) -> str:
        return f"{role}@{hospital if role in ROLES_HELD_AT[Party.HOSPITAL] else ''}"

    def _hire(self, name: str, roles: Iterable[Role], hospital: Hospital) -> Person:
        email = f"person{Person.objects.count()}@rehearsal.example"
        person = Person.objects.create(email=email, name=name, initials="RH")
        places: list[Organization] = [hospital, self.agency, self.provider]
        for role in dict.fromkeys(roles):
            place = next(each for each in places if role in ROLES_HELD_AT[each.party])
            Grant.objects.create(person=person, organization=place, role=role, title=role.label)
        return person


def known(kind: str, name: str, names: Collection[str]) -> str:
    if name in names:
        return name
    nearest = get_close_matches(name, list(names), n=1)
    hint = f'; did you mean "{nearest[0]}"?' if nearest else ""
    raise ScriptError(f'unknown {kind} "{name}"{hint}')


def _known_ids(source: str) -> dict[str, set[str]]:
    """The shipped policies' ids count too: a scenario may show that its own lacks one."""
    policies = [parse_policy(text) for text in (source, *shipped_sources().values())]
    categories = [category for policy in policies for category in policy.categories.values()]
    reasons = [reason for category in categories for reason in category.reasons.values()]
    return {
        "category": {key for policy in policies for key in policy.categories},
        "reason": {key for category in categories for key in category.reasons},
        "question": {key for each in categories for key in each.questions}
        | {key for each in reasons for key in each.questions},
        "duty": {rule.id for policy in policies for rule in policy.duties} | obligations.BUILT_IN,
    }
