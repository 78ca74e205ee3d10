from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from diversion.directory.authority import Authority
from diversion.ledger import log
from diversion.ledger.models import Event
from diversion.pages.forms import refusals_on
from diversion.pages.guards import signed_in
from diversion.review import acts
from diversion.review.forms.history import CorrectionForm, HistoryForm
from diversion.review.history.episodes import episode_of
from diversion.review.history.export import HEADINGS, history_rows
from diversion.review.history.paging import page_of
from diversion.review.history.timeline import entries, versions
from diversion.review.scope import on_record
from diversion.workflow import clock
from diversion.workflow.models import Diversion, Duty, Signature

from .downloads import export
from .scoping import ScopedPage


@require_http_methods(["GET", "HEAD", "POST"])
def history(request: HttpRequest) -> HttpResponseBase:
    page = ScopedPage(request)
    form = HistoryForm(request.GET, page.scope)
    if not form.is_valid():
        return page.render("review/history.html", form=form)
    found = form.search().episodes_in(page.scope)
    if request.method == "POST":
        rows = history_rows(found, page.scope.agency.zone)
        return export(page, "diversion history", HEADINGS, rows, form.filters())
    shown = page_of(found, before=form.cleaned_data["before"], after=form.cleaned_data["after"])
    may_import = Authority.of(page.person).oversees(page.scope.agency.pk)
    return page.render("review/history.html", form=form, shown=shown, may_import=may_import)


@require_safe
def timeline(request: HttpRequest, pk: int) -> HttpResponse:
    diversion = _readable(request, pk)
    episode = episode_of(diversion)
    ids = [each.pk for each in episode.requests]
    context = {
        "diversion": diversion,
        "zone": diversion.agency.zone,
        "episode": episode,
        "entries": entries(ids),
        "versions": versions(ids),
        "signatures": Signature.objects.filter(diversion__in=ids),
        "duties": Duty.objects.filter(diversion__in=ids).order_by("pk"),
        "may_correct": acts.may_correct(signed_in(request).access, diversion),
        "head": log.head(),
    }
    return render(request, "review/timeline.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def correct(request: HttpRequest, pk: int, seq: int) -> HttpResponse:
    person = signed_in(request)
    diversion = _readable(request, pk)
    event = get_object_or_404(Event, seq=seq, diversion_id=pk)
    if not acts.may_correct(person.access, diversion):
        raise PermissionDenied("Ask your administrator or the EMS agency to correct the record.")
    form = CorrectionForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with refusals_on(form):
            acts.correct(event, actor=person, **form.cleaned_data)
            messages.success(request, "The correction is on record, under the original entry.")
            return redirect("review:timeline", pk)
    context = {"diversion": diversion, "zone": diversion.agency.zone, "event": event, "form": form}
    return render(request, "review/correct.html", context)


def _readable(request: HttpRequest, pk: int) -> Diversion:
    clock.catch_up()
    readable = on_record().confided_to(signed_in(request))
    return get_object_or_404(readable.select_related("hospital", "agency"), pk=pk)
