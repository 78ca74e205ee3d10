from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from diversion.directory.acts.shifts import SHIFT_ROLES, end_shift, start_shift
from diversion.directory.forms.people import ShiftForm
from diversion.pages.guards import signed_in

from .guards import authority_of, refusals_as_banner


@require_POST
def shift(request: HttpRequest, organization: int) -> HttpResponse:
    person = signed_in(request)
    place = get_object_or_404(authority_of(request).known(), pk=organization)
    if not person.access.holds(place.pk, SHIFT_ROLES):
        raise PermissionDenied(f"Shifts are for the people who sign at {place}.")
    form = ShiftForm(request.POST)
    with refusals_as_banner(request):
        if not form.is_valid():
            messages.error(request, f"Hours on shift: {form.errors['hours'][0]}")
        elif length := form.cleaned_data["hours"]:
            start_shift(person, place, actor=person, length=length)
        else:
            end_shift(person, place, actor=person)
    back = request.POST.get("next", "")
    is_ours = back.startswith("/") and url_has_allowed_host_and_scheme(back, allowed_hosts=None)
    return redirect(back if is_ours else "/")
