from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from diversion.directory.acts import hospitals as acts
from diversion.directory.acts.saving import revision
from diversion.directory.attachments import download
from diversion.directory.forms.organizations import HospitalFilter, HospitalForm, RetireForm
from diversion.directory.rosters.export import export_hospitals
from diversion.pages.forms import refusals_on
from diversion.pages.guards import signed_in
from diversion.pages.paging import paginate
from diversion.policy.vocabulary import Role
from diversion.tables import CSV_TYPE

from .guards import (
    authority_of,
    known_hospital,
    overseen_agencies,
    refusals_as_banner,
    require_overseeing,
)


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    filters = HospitalFilter(request.GET, agencies=overseen_agencies(request))
    context = {"filters": filters, "page": paginate(request, filters.hospitals())}
    return render(request, "directory/hospitals.html", context)


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    hospital, authority = known_hospital(request, pk), authority_of(request)
    manages, oversees = authority.manages(pk), authority.oversees(hospital.agency_id)
    if not (manages or oversees):
        raise PermissionDenied("This page is for the hospital's and the agency's managers.")
    managers = hospital.grants.filter(role=Role.HOSPITAL_MANAGER, person__is_active=True)
    context = {
        "hospital": hospital,
        "manages": manages,
        "oversees": oversees,
        "managers": managers.select_related("person"),
    }
    return render(request, "directory/hospital.html", context)


def add(request: HttpRequest) -> HttpResponse:
    form = HospitalForm(request.POST or None, agencies=overseen_agencies(request))
    del form.fields["seen"]
    if form.is_valid():
        with refusals_on(form):
            hospital = acts.add_hospital(actor=signed_in(request), **form.cleaned_data)
            messages.success(request, f"Added {hospital}.")
            return redirect("directory:hospital", hospital.pk)
    return render(request, "directory/hospital_form.html", {"form": form})


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    hospital = known_hospital(request, pk)
    require_overseeing(request, hospital.agency)
    initial = {**HospitalForm.initial_for(hospital), "seen": revision(hospital)}
    form = HospitalForm(request.POST or None, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            acts.update_hospital(hospital, actor=signed_in(request), **form.cleaned_data)
            messages.success(request, f"Saved {hospital}.")
            return redirect("directory:hospital", pk)
        hospital.refresh_from_db()
    return render(request, "directory/hospital_form.html", {"form": form, "hospital": hospital})


def retire(request: HttpRequest, pk: int) -> HttpResponse:
    hospital = known_hospital(request, pk)
    require_overseeing(request, hospital.agency)
    form = RetireForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            acts.retire_hospital(hospital, actor=signed_in(request), **form.cleaned_data)
            messages.success(request, f"Retired {hospital}. Its history is kept.")
            return redirect("directory:hospital", pk)
    return render(request, "directory/retire.html", {"form": form, "hospital": hospital})


@require_POST
def restore(request: HttpRequest, pk: int) -> HttpResponse:
    hospital = known_hospital(request, pk)
    require_overseeing(request, hospital.agency)
    with refusals_as_banner(request):
        acts.restore_hospital(hospital, actor=signed_in(request))
        messages.success(request, f"{hospital} is back on the board.")
    return redirect("directory:hospital", pk)


@require_POST
def export(request: HttpRequest) -> FileResponse:
    text = export_hospitals(overseen_agencies(request), actor=signed_in(request), for_excel=True)
    return download("hospitals.csv", CSV_TYPE, text.encode())
