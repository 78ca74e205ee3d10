from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from diversion.directory.authority import Authority
from diversion.directory.models import Agency
from diversion.pages.guards import require_role, signed_in
from diversion.policy.vocabulary import Role
from diversion.review.forms.imports import AnswersForm, HistoryUploadForm
from diversion.review.imports import uploads
from diversion.review.imports.matching import NEW, Choices
from diversion.review.imports.preview import Preview
from diversion.review.models import HistoryImport, Stage
from diversion.review.scope import Scope

from .downloads import table_file


@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: HttpRequest, slug: str) -> HttpResponse:
    agency = get_object_or_404(Agency, slug=slug)
    require_role(request, agency.pk, {Role.AGENCY_MANAGER}, operator=True)
    person = signed_in(request)
    given = (request.POST, request.FILES) if request.method == "POST" else ()
    form = HistoryUploadForm(*given, person=person)
    if form.is_valid():
        return redirect(uploads.begin(agency, form.upload, actor=person))
    earlier = HistoryImport.objects.filter(agency=agency).select_related("person")
    context = {"agency": agency, "form": form, "earlier": earlier.defer("findings")[:20]}
    return render(request, "review/import.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    job = _job(request, pk)
    if job.stage == Stage.PREVIEWED:
        return _preview(request, job)
    if request.method == "POST":
        return redirect(job)
    response = render(request, "review/import_progress.html", {"job": job})
    if job.is_under_way:
        response["Refresh"] = "3"
    return response


@require_safe
def problems(request: HttpRequest, pk: int) -> HttpResponseBase:
    return table_file("bad rows", ("row", "cause"), uploads.all_problems(_job(request, pk)))


def _preview(request: HttpRequest, job: HistoryImport) -> HttpResponse:
    scope, preview = Scope(job.agency), Preview.model_validate(job.findings)
    posted = request.POST if request.method == "POST" else None
    if posted is not None and job.person != request.user:
        raise PermissionDenied(f"{job.person} uploaded this file, and only they may import it.")
    form = AnswersForm(posted, scope, preview, Choices(**job.choices))
    if form.is_valid():
        # A changed answer is previewed before anything is imported.
        if "confirm" in request.POST and preview.is_ready and not form.has_changed():
            uploads.confirm(job)
        else:
            uploads.check_again(job, form.choices())
        return redirect(job)
    names = {str(hospital.pk): hospital.name for hospital in scope.hospitals}
    context = {
        "job": job,
        "zone": job.agency.zone,
        "form": form,
        "preview": preview,
        "new_hospitals": sum(match.target == NEW for match in preview.hospitals.values()),
        "sample": [
            (
                names.get(record.hospital, record.hospital.removeprefix(NEW)),
                scope.category_name(record.category),
                record,
            )
            for record in preview.sample
        ],
    }
    return render(request, "review/import_preview.html", context)


def _job(request: HttpRequest, pk: int) -> HistoryImport:
    overseen = Authority.of(signed_in(request)).overseen()
    return get_object_or_404(HistoryImport, pk=pk, agency__in=overseen)
