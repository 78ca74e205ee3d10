"""The records that a person may open. Any other looks like a missing one."""

from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from diversion.audits.models import Visit
from diversion.pages.guards import signed_in
from diversion.workflow import clock
from diversion.workflow.models import Diversion


def confided_diversion(request: HttpRequest, pk: int) -> Diversion:
    clock.catch_up()
    readable = Diversion.objects.confided_to(signed_in(request))
    return get_object_or_404(readable.select_related("hospital", "agency"), pk=pk)


def confided_visit(request: HttpRequest, pk: int) -> Visit:
    readable = Visit.objects.confided_to(signed_in(request))
    return get_object_or_404(readable.select_related("hospital", "agency", "diversion"), pk=pk)
