from django.core.exceptions import PermissionDenied
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from diversion.directory.authority import MANAGING_ROLES
from diversion.directory.models import Hospital, Provider

from .guards import authority_of


@require_safe
def manage(request: HttpRequest) -> HttpResponse:
    authority = authority_of(request)
    if not authority.manages_any:
        raise PermissionDenied("This page is for the managers of hospitals and agencies.")
    own = authority.access.where(MANAGING_ROLES)
    hospitals = Hospital.objects.filter(pk__in=own)
    if authority.is_operator and Hospital.objects.active().count() == 1:
        # A hospital that runs the portal alone finds its own pages first.
        hospitals = Hospital.objects.active()
    agencies = authority.overseen().annotate(
        hospital_count=Count("hospitals", Q(hospitals__retired_at=None), distinct=True),
        provider_count=Count("providers", distinct=True),
    )
    context = {
        "authority": authority,
        "hospitals": hospitals.select_related("agency").order_by("name"),
        "providers": Provider.objects.filter(pk__in=own),
        "agencies": agencies.order_by("-hospital_count", "name"),
    }
    return render(request, "directory/manage.html", context)
