"""Who may open a page under Manage. An organization that is not theirs looks like a missing one."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from diversion.directory.authority import Authority
from diversion.directory.models import Agency, Hospital, Organization
from diversion.pages.guards import signed_in
from diversion.policy.refusal import Refusal


def authority_of(request: HttpRequest) -> Authority:
    return Authority.of(signed_in(request))


def managed_organization(request: HttpRequest, pk: int) -> Organization:
    authority = authority_of(request)
    organization = get_object_or_404(authority.known(), pk=pk)
    if not authority.manages(pk):
        raise PermissionDenied(f"This page is for the managers at {organization}.")
    return organization.specific


def known_hospital(request: HttpRequest, pk: int) -> Hospital:
    hospitals = Hospital.objects.filter(pk__in=authority_of(request).known())
    return get_object_or_404(hospitals.select_related("agency"), pk=pk)


def require_overseeing(request: HttpRequest, agency: Agency) -> None:
    if not authority_of(request).oversees(agency.pk):
        raise PermissionDenied(f"This page is for the managers at {agency}.")


def overseen_agencies(request: HttpRequest) -> QuerySet[Agency]:
    authority = authority_of(request)
    agencies = authority.overseen()
    if not (authority.is_operator or agencies):
        raise PermissionDenied("This page is for an EMS agency's managers.")
    return agencies


@contextmanager
def refusals_as_banner(request: HttpRequest) -> Iterator[None]:
    """For a button with no form to show a refusal on."""
    try:
        yield
    except Refusal as refusal:
        messages.error(request, str(refusal))
