"""A hospital's own policy: read by its staff and its agency, and changed by its manager."""

from collections.abc import Collection

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.forms import Form
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from diversion.directory.acts.shifts import SHIFT_ROLES, end_shift, start_shift
from diversion.directory.attachments import download
from diversion.directory.models import Hospital, Person
from diversion.directory.views.guards import authority_of, known_hospital, refusals_as_banner
from diversion.ledger.models import Event
from diversion.pages.forms import refusals_on
from diversion.pages.guards import signed_in
from diversion.policy.vocabulary import Role
from diversion.rulebook.lookup import terms_for

from . import acts
from .forms import DesigneeForm, LadderForm, OnCallForm, SignersForm, WrittenPolicyForm
from .signers import signers_by_category

RECENT_CHANGES = 10


def _readable(request: HttpRequest, pk: int) -> Hospital:
    hospital, person = known_hospital(request, pk), signed_in(request)
    if not (person.is_operator or Hospital.objects.confided_to(person).filter(pk=pk).exists()):
        raise PermissionDenied("This page is for the staff of the hospital and of its agency.")
    return hospital


def _managed(request: HttpRequest, pk: int) -> Hospital:
    hospital = known_hospital(request, pk)
    if not authority_of(request).manages(pk):
        raise PermissionDenied(f"This page is for the managers at {hospital}.")
    return hospital


def _holders(hospital: Hospital, roles: Collection[Role]) -> QuerySet[Person]:
    grants = hospital.grants.filter(role__in=roles)
    return Person.objects.filter(is_active=True, pk__in=grants.values("person"))


def _saved(request: HttpRequest, hospital: Hospital, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect("onboarding:hospital_policy", hospital.pk)


def _form_page(request: HttpRequest, name: str, hospital: Hospital, form: Form) -> HttpResponse:
    return render(request, f"onboarding/{name}.html", {"hospital": hospital, "form": form})


@require_safe
def hospital_policy(request: HttpRequest, pk: int) -> HttpResponse:
    hospital = _readable(request, pk)
    terms = terms_for(hospital.agency)
    grants = hospital.grants.filter(person__is_active=True).select_related("person")
    supervisors = _holders(hospital, {Role.HOUSE_SUPERVISOR})
    waits = acts.ladder(hospital, terms)
    events = Event.objects.filter(hospital_id=pk, kind__regex=r"^(hospital|role)\.")
    context = {
        "hospital": hospital,
        "terms": terms,
        "manages": authority_of(request).manages(pk),
        "signers": signers_by_category(hospital, terms.policy),
        "designees": grants.filter(role=Role.ADMINISTRATOR, person__in=supervisors),
        "on_call": grants.filter(on_shift_until__gt=timezone.now()).order_by("role", "person"),
        "ladder": [(terms.defaults[key].name, wait) for key, wait in waits.items()],
        "editions": hospital.written_policies.defer("content"),
        "changes": events.order_by("-seq")[:RECENT_CHANGES],
    }
    return render(request, "onboarding/hospital_policy.html", context)


def signers(request: HttpRequest, pk: int) -> HttpResponse:
    hospital = _managed(request, pk)
    form = SignersForm(request.POST or None, hospital=hospital, terms=terms_for(hospital.agency))
    if form.is_valid():
        with refusals_on(form):
            acts.set_signers(
                hospital,
                actor=signed_in(request),
                always=form.cleaned_data["always"],
                by_category=form.by_category,
                seen=form.cleaned_data["seen"],
            )
            return _saved(request, hospital, "Saved. New requests will need these signers.")
    return _form_page(request, "signers", hospital, form)


def ladder(request: HttpRequest, pk: int) -> HttpResponse:
    hospital = _managed(request, pk)
    form = LadderForm(request.POST or None, hospital=hospital, terms=terms_for(hospital.agency))
    if form.is_valid():
        with refusals_on(form):
            acts.set_ladder(hospital, form.cleaned_data, actor=signed_in(request))
            return _saved(request, hospital, "Saved. New reminders will follow these times.")
    return _form_page(request, "ladder", hospital, form)


def designee(request: HttpRequest, pk: int) -> HttpResponse:
    hospital = _managed(request, pk)
    form = DesigneeForm(request.POST or None, people=_holders(hospital, {Role.HOUSE_SUPERVISOR}))
    if form.is_valid():
        with refusals_on(form):
            acts.name_designee(hospital, actor=signed_in(request), **form.cleaned_data)
            return _saved(request, hospital, f"{form.cleaned_data['person']} is now a designee.")
    return _form_page(request, "designee", hospital, form)


@require_POST
def drop_designee(request: HttpRequest, pk: int, person: int) -> HttpResponse:
    hospital = _managed(request, pk)
    supervisor = get_object_or_404(_holders(hospital, {Role.HOUSE_SUPERVISOR}), pk=person)
    with refusals_as_banner(request):
        acts.drop_designee(hospital, supervisor, actor=signed_in(request))
        messages.success(request, f"{supervisor} is no longer a designee.")
    return redirect("onboarding:hospital_policy", pk)


def on_call(request: HttpRequest, pk: int) -> HttpResponse:
    hospital = _managed(request, pk)
    form = OnCallForm(request.POST or None, people=_holders(hospital, SHIFT_ROLES))
    if form.is_valid():
        with refusals_on(form):
            start_shift(organization=hospital, actor=signed_in(request), **form.cleaned_data)
            return _saved(request, hospital, f"{form.cleaned_data['person']} is on call.")
    return _form_page(request, "on_call", hospital, form)


@require_POST
def off_call(request: HttpRequest, pk: int, person: int) -> HttpResponse:
    hospital = _managed(request, pk)
    signer = get_object_or_404(_holders(hospital, SHIFT_ROLES), pk=person)
    with refusals_as_banner(request):
        end_shift(signer, hospital, actor=signed_in(request))
        messages.success(request, f"{signer} is off call.")
    return redirect("onboarding:hospital_policy", pk)


def written_policy(request: HttpRequest, pk: int) -> HttpResponse:
    hospital = _managed(request, pk)
    initial = {"review_on": hospital.policy_review_on}
    form = WrittenPolicyForm(request.POST or None, request.FILES or None, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            acts.file_written_policy(hospital, actor=signed_in(request), **form.cleaned_data)
            return _saved(request, hospital, "The written policy is on file.")
    return _form_page(request, "written_policy", hospital, form)


@require_safe
def policy_document(request: HttpRequest, pk: int, edition: int) -> FileResponse:
    document = get_object_or_404(_readable(request, pk).written_policies, pk=edition)
    return download(document.name, document.content_type, document.content)
