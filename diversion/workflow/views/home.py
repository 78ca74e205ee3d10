"""Where each person lands, and their own list."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from diversion.directory.models import Agency, Hospital, Person, Provider
from diversion.pages.guards import require_role, signed_in
from diversion.policy.vocabulary import Role
from diversion.workflow import clock, todo
from diversion.workflow.forms.decisions import HospitalChoiceForm
from diversion.workflow.models import Diversion

RECENT_REQUESTS = 20


def _first_pages(person: Person) -> list[tuple[Hospital | Agency | Provider, str]]:
    access = person.access
    hospitals = Hospital.objects.filter(pk__in=access.hospital_ids)
    agencies = Agency.objects.filter(pk__in=access.agency_ids)
    providers = Provider.objects.filter(pk__in=access.where([Role.PROVIDER_SUPERVISOR]))
    return [
        *((each, reverse("workflow:hospital", args=[each.pk])) for each in hospitals),
        *((each, reverse("workflow:agency", args=[each.slug])) for each in agencies),
        *((each, reverse("workflow:provider", args=[each.pk])) for each in providers),
    ]


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    places = _first_pages(person)
    if len(places) == 1:
        return redirect(places[0][1])
    if not places and person.access.holdings:
        return redirect("board:index")
    if not places and person.is_operator:
        return redirect("directory:manage")
    clock.catch_up()
    context = {"places": places, "todo": todo.for_person(person)}
    return render(request, "workflow/home.html", context)


@require_safe
def to_do(request: HttpRequest) -> HttpResponse:
    clock.catch_up()
    return render(request, "workflow/todo.html", {"todo": todo.for_person(signed_in(request))})


@require_safe
def provider(request: HttpRequest, pk: int) -> HttpResponse:
    require_role(request, pk, [Role.PROVIDER_SUPERVISOR])
    provider = get_object_or_404(Provider.objects.select_related("agency"), pk=pk)
    clock.catch_up()
    asked = Diversion.objects.filter(provider=provider).select_related("hospital", "agency")
    context = {
        "provider": provider,
        "agency": provider.agency,
        "chooser": HospitalChoiceForm(
            None, Hospital.objects.active().filter(agency=provider.agency)
        ),
        "requests": asked.order_by("-live", "-requested_at")[:RECENT_REQUESTS],
        "duties": todo.for_person(signed_in(request)).duties,
    }
    return render(request, "workflow/provider.html", context)
