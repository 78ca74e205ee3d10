"""An agency's first page, and what its duty officer does across hospitals."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from diversion.directory.models import Agency, Hospital
from diversion.pages.forms import refusals_on
from diversion.pages.guards import require_role, signed_in
from diversion.policy.refusal import Refusal
from diversion.policy.vocabulary import AGENCY_ROLES, Party, Slot
from diversion.rulebook.lookup import terms_for
from diversion.workflow import acts, clock, offers, permissions, todo
from diversion.workflow.forms.decisions import HospitalChoiceForm, SuspensionForm
from diversion.workflow.models import Diversion, Duty
from diversion.workflow.states import State

from .hospitals import standing_suspensions
from .lookup import approachable_hospitals, is_confided, posted

OVERDUE_SHOWN = 25


def _own_agency(request: HttpRequest, slug: str) -> Agency:
    agency = get_object_or_404(Agency, slug=slug)
    require_role(request, agency.pk, AGENCY_ROLES)
    return agency


def _commanded_agency(request: HttpRequest, slug: str) -> Agency:
    agency = _own_agency(request, slug)
    if not permissions.may_suspend(signed_in(request), agency):
        raise PermissionDenied("Only a duty officer may suspend or resume a category.")
    return agency


@require_safe
def now(request: HttpRequest, agency: str) -> HttpResponse:
    person, own = signed_in(request), _own_agency(request, agency)
    clock.catch_up()
    live = list(
        Diversion.objects.live()
        .filter(agency=own)
        .select_related("hospital", "agency", "episode", "policy_version")
        .prefetch_related("signatures")
        .order_by(Coalesce("episode__started_at", "started_at", "planned_start", "requested_at"))
    )
    approvals = [each for each in live if Slot.AGENCY in offers.open_slots(each)]
    duties = (
        Duty.objects.open()
        .filter(agency=own)
        .select_related("hospital", "agency", "diversion")
        .order_by("due_at", "pk")
    )
    overdue = duties.filter(~Q(owed_by=Party.AGENCY), due_at__lt=timezone.now())
    context = {
        "agency": own,
        "terms": terms_for(own),
        "approvals": approvals,
        "to_sign": todo.for_person(person).to_sign,
        "owed": duties.filter(owed_by=Party.AGENCY),
        "overdue": overdue[:OVERDUE_SHOWN],
        "overdue_count": overdue.count(),
        "running": [each for each in live if each.state == State.ACTIVE],
        "coming": [each for each in live if each.state != State.ACTIVE and each not in approvals],
        "suspensions": standing_suspensions(own.pk),
        "may_suspend": permissions.may_suspend(person, own),
        "chooser": HospitalChoiceForm(None, Hospital.objects.active().filter(agency=own)),
    }
    return render(request, "workflow/agency.html", context)


@require_safe
def start(request: HttpRequest, agency: str) -> HttpResponse:
    """What someone from outside a hospital may start there: a diversion, or a report."""
    person = signed_in(request)
    hospitals = list(approachable_hospitals(person).active().filter(agency__slug=agency))
    if not hospitals:
        raise Http404
    form = HospitalChoiceForm(request.GET or None, hospitals)
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        hospital = form.cleaned_data["hospital"]
        context |= {
            "hospital": hospital,
            "places": hospital.agency_id in person.access.agency_ids,
            "confided": is_confided(person, hospital),
            "categories": offers.categories_for(hospital, person).items(),
            "askable": offers.askable(hospital, person),
        }
    return render(request, "workflow/start.html", context)


def suspend(request: HttpRequest, agency: str) -> HttpResponse:
    own = _commanded_agency(request, agency)
    categories = terms_for(own).policy.categories
    form = SuspensionForm(posted(request), {k: c for k, c in categories.items() if c.offered})
    if form.is_valid():
        with refusals_on(form):
            order = acts.suspend(own, actor=signed_in(request), **form.cleaned_data)
            messages.success(request, f"{order} across {own}.")
            return redirect("workflow:agency", own.slug)
    return render(request, "workflow/suspend.html", {"agency": own, "form": form})


def resume(request: HttpRequest, agency: str, category: str) -> HttpResponse:
    own = _commanded_agency(request, agency)
    if request.method == "POST":
        try:
            order = acts.resume(own, category, actor=signed_in(request))
            messages.success(request, f"{order.category_name} diversion is resumed.")
        except Refusal as refusal:
            messages.warning(request, str(refusal))
        return redirect("workflow:agency", own.slug)
    order_now = next((s for s in standing_suspensions(own.pk) if s.category == category), None)
    if order_now is None:
        return redirect("workflow:agency", own.slug)
    return render(request, "workflow/resume.html", {"agency": own, "suspension": order_now})
