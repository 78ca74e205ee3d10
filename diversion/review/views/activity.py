from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from diversion.directory.authority import Authority
from diversion.directory.models import Agency, Provider
from diversion.pages.guards import signed_in
from diversion.review.activity import activity_at
from diversion.review.forms.history import ActivityForm

PAGE_SIZE = 100


@require_safe
def activity(request: HttpRequest, pk: int) -> HttpResponse:
    authority = Authority.of(signed_in(request))
    place = get_object_or_404(authority.known(), pk=pk).specific
    if isinstance(place, Provider):
        raise Http404
    if not authority.manages(place.pk):
        raise PermissionDenied(f"This page is for the managers at {place}.")
    form = ActivityForm(request.GET)
    found = []
    if form.is_valid():
        events = activity_at(place, form.cleaned_data["topic"])
        if name := form.cleaned_data["person"]:
            events = events.filter(actor_name__icontains=name)
        if before := form.cleaned_data["before"]:
            events = events.filter(seq__lt=before)
        found = list(events[: PAGE_SIZE + 1])
    context = {
        "place": place,
        "zone": (place if isinstance(place, Agency) else place.agency).zone,
        "form": form,
        "events": found[:PAGE_SIZE],
        "older": found[PAGE_SIZE - 1].seq if len(found) > PAGE_SIZE else None,
    }
    return render(request, "review/activity.html", context)
