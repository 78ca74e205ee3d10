"""The records that a person may open. Any other looks like a missing one."""

from typing import Any

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from diversion.directory.models import Hospital, Person
from diversion.pages.guards import signed_in
from diversion.policy.schema import Category
from diversion.policy.terms import Terms
from diversion.policy.vocabulary import Role
from diversion.workflow import clock
from diversion.workflow.models import Diversion


def posted(request: HttpRequest) -> Any:
    """A form's data. Unlike `request.POST or None`, an empty POST still counts as sent."""
    return request.POST if request.method == "POST" else None


def is_confided(person: Person, hospital: Hospital) -> bool:
    access = person.access
    return hospital.pk in access.hospital_ids or hospital.agency_id in access.agency_ids


def confided_hospital(request: HttpRequest, pk: int) -> Hospital:
    hospitals = Hospital.objects.confided_to(signed_in(request))
    return get_object_or_404(hospitals.select_related("agency"), pk=pk)


def approachable_hospitals(person: Person) -> Any:
    """Those confided to the person, and those in the area of a provider that they supervise."""
    areas = [h.agency_id for h in person.access.holdings if h.role is Role.PROVIDER_SUPERVISOR]
    served = Hospital.objects.filter(agency__in=areas)
    return (Hospital.objects.confided_to(person) | served).select_related("agency")


def approachable_hospital(request: HttpRequest, pk: int) -> Hospital:
    return get_object_or_404(approachable_hospitals(signed_in(request)), pk=pk)


def followed_diversion(request: HttpRequest, pk: int) -> Diversion:
    clock.catch_up()
    followed = Diversion.objects.followed_by(signed_in(request))
    rows = followed.select_related("hospital__agency", "agency", "policy_version", "episode")
    return get_object_or_404(rows.prefetch_related("signatures"), pk=pk)


def category_or_404(terms: Terms, category_id: str) -> Category:
    if category_id not in terms.policy.categories:
        raise Http404
    return terms.policy.categories[category_id]
