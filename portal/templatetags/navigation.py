"""The main navigation, which offers each person only what their roles can open."""

from collections.abc import Callable
from typing import NamedTuple

from django import template
from django.http import HttpRequest
from django.urls import reverse

from diversion.directory.authority import Authority
from diversion.directory.models import Person
from diversion.pages.guards import signed_in
from diversion.policy.vocabulary import Role

register = template.Library()


class Section(NamedTuple):
    label: str
    view_name: str
    offered_to: Callable[[Person], bool]
    # Prefixes of the view names that belong to the section. The longest match wins.
    covers: tuple[str, ...]


class Link(NamedTuple):
    label: str
    href: str
    current: bool


def _has_a_role(person: Person) -> bool:
    return bool(person.access.holdings)


def _is_staff(person: Person) -> bool:
    return bool(person.access.hospital_ids or person.access.agency_ids)


def _acts(person: Person) -> bool:
    return _is_staff(person) or bool(person.access.where({Role.PROVIDER_SUPERVISOR}))


def _manages(person: Person) -> bool:
    return Authority.of(person).manages_any


SECTIONS = (
    Section("Now", "workflow:home", _acts, ("workflow:", "rulebook:policy")),
    Section("To do", "workflow:todo", _acts, ("workflow:todo", "workflow:dut", "notices:")),
    Section("Board", "board:index", _has_a_role, ("board:",)),
    Section("Destinations", "board:advice", _has_a_role, ("board:advice",)),
    Section(
        "History",
        "review:history",
        _is_staff,
        ("review:history", "review:timeline", "review:import"),
    ),
    Section("Reports", "review:reports", _is_staff, ("review:", "audits:")),
    Section(
        "Manage",
        "directory:manage",
        _manages,
        (
            "directory:",
            "onboarding:",
            "rulebook:",
            "board:display",
            "board:token",
            "board:api",
            "review:activity",
        ),
    ),
)


def _section_of(view_name: str) -> Section | None:
    matches = {p: s for s in SECTIONS for p in s.covers if view_name.startswith(p)}
    return matches[max(matches, key=len)] if matches else None


@register.simple_tag
def main_navigation(request: HttpRequest) -> list[Link]:
    current = _section_of(request.resolver_match.view_name if request.resolver_match else "")
    return [
        Link(section.label, reverse(section.view_name), section is current)
        for section in SECTIONS
        if section.offered_to(signed_in(request))
    ]
