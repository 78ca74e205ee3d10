"""Upload a roster, look at what it would change, confirm."""

import io
from collections.abc import Callable
from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from diversion.directory.rosters.hospitals import import_hospitals
from diversion.directory.rosters.outcome import Outcome
from diversion.directory.rosters.staff import import_staff
from diversion.directory.uploads import UploadForm
from diversion.pages.guards import signed_in
from diversion.tables import TableError

from .guards import managed_organization, overseen_agencies


class HospitalsUploadForm(UploadForm):
    purpose = "hospitals"


class StaffUploadForm(UploadForm):
    purpose = "staff"


def hospitals(request: HttpRequest) -> HttpResponse:
    overseen_agencies(request)
    return _upload_page(
        request,
        HospitalsUploadForm,
        import_hospitals,
        template="directory/upload_hospitals.html",
        back=reverse("directory:hospitals"),
    )


def staff(request: HttpRequest, organization: int) -> HttpResponse:
    place = managed_organization(request, organization)
    return _upload_page(
        request,
        StaffUploadForm,
        partial(import_staff, organization=place),
        template="directory/upload_staff.html",
        back=reverse("directory:people", args=[place.pk]),
        organization=place,
    )


def _upload_page(
    request: HttpRequest,
    form_class: type[UploadForm],
    importer: Callable[..., Outcome],
    *,
    template: str,
    back: str,
    **context: object,
) -> HttpResponse:
    person = signed_in(request)
    submitted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = form_class(*submitted, person=person)
    if form.is_valid():
        try:
            file = io.BytesIO(form.upload.data)
            outcome = importer(file, actor=person, dry_run=not form.confirmed)
        except TableError as error:
            form.add_error("file", error.message)
            context["problems"] = error.problems
        else:
            if form.confirmed:
                form.upload.delete()
                messages.success(request, f"Imported {form.upload}: {outcome.summary}.")
                return redirect(back)
            context["outcome"] = outcome
    return render(request, template, {"form": form, "back": back, **context})
