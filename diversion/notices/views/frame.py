"""What the pages of one duty's notice share: who may open them, and their frame."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from diversion.notices import permissions
from diversion.notices.addresses import gap_in, recipients_of
from diversion.notices.models import title_of
from diversion.pages.guards import signed_in
from diversion.workflow import clock
from diversion.workflow.models import Duty, DutyKind
from diversion.workflow.permissions import may_complete


def readable_duty(request: HttpRequest, pk: int) -> Duty:
    person = signed_in(request)
    clock.catch_up()
    duties = Duty.objects.confided_to(person).filter(kind=DutyKind.NOTICE)
    duty = get_object_or_404(duties.select_related("hospital", "agency", "diversion"), pk=pk)
    if not permissions.may_read(person, duty):
        raise PermissionDenied("A provider's report is between its author and the agency.")
    return duty


def own_duty(request: HttpRequest, pk: int) -> Duty:
    duty = readable_duty(request, pk)
    if not permissions.may_draft(signed_in(request), duty):
        raise PermissionDenied("Only those who owe a notice may see its draft.")
    return duty


def render_page(request: HttpRequest, name: str, duty: Duty, **context: Any) -> HttpResponse:
    recipients = recipients_of(duty)
    context |= {
        "duty": duty,
        "title": title_of(duty),
        "zone": duty.agency.zone,
        "recipients": recipients,
        "gap": gap_in(recipients),
        "may_sign": may_complete(signed_in(request), duty),
        "signers": permissions.signer_roles(duty),
    }
    return render(request, f"notices/{name}.html", context)
