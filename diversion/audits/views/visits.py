from collections.abc import Iterable

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_safe

from diversion.audits import acts
from diversion.audits.forms import FindingForm, VisitFilterForm, VisitForm, WithdrawalForm
from diversion.audits.models import Grade, Visit, VisitKind
from diversion.directory.models import Agency, Hospital, Person
from diversion.ledger.models import Event
from diversion.pages.forms import refusals_on
from diversion.pages.guards import signed_in
from diversion.pages.paging import paginate
from diversion.review.views.scoping import ScopedPage
from diversion.workflow.models import Diversion, DutyState
from diversion.workflow.views.lookup import posted

from .lookup import confided_diversion, confided_visit

NOT_YOURS = "Only the side that held this visit may change its findings."


@require_safe
def visits(request: HttpRequest) -> HttpResponse:
    page = ScopedPage(request)
    form = VisitFilterForm(request.GET, page.scope)
    if not form.is_valid():
        return page.render("audits/visits.html", form=form)
    standing = Q(findings__withdrawn_at=None)
    found = (
        Visit.objects.confided_to(page.person)
        .filter(Q(agency=page.scope.agency) | Q(hospital__in=page.scope.hospitals))
        .filter(**form.conditions())
        .annotate(
            found=Count("findings", filter=standing),
            deficiencies=Count("findings", filter=standing & Q(findings__grade=Grade.DEFICIENCY)),
            owed=Count("findings", filter=Q(findings__follow_up__state=DutyState.OPEN)),
        )
        .select_related("hospital", "diversion")
        .order_by("-held_on", "-pk")
    )
    return page.render(
        "audits/visits.html",
        form=form,
        page=paginate(request, found),
        may_record=bool(_offered(page.person, page.scope.hospitals)),
    )


@require_http_methods(["GET", "HEAD", "POST"])
def record(request: HttpRequest) -> HttpResponse:
    scope = ScopedPage(request).scope
    return _record(request, scope.agency, scope.hospitals, None)


@require_http_methods(["GET", "HEAD", "POST"])
def record_for_diversion(request: HttpRequest, pk: int) -> HttpResponse:
    diversion = confided_diversion(request, pk)
    return _record(request, diversion.agency, [diversion.hospital], diversion)


@require_http_methods(["GET", "HEAD", "POST"])
def visit(request: HttpRequest, pk: int) -> HttpResponse:
    person, shown = signed_in(request), confided_visit(request, pk)
    may_add = acts.may_add_to(person, shown)
    if request.method == "POST" and not may_add:
        raise PermissionDenied(NOT_YOURS)
    form = FindingForm(posted(request), shown)
    if form.is_valid():
        typed = form.cleaned_data
        with refusals_on(form):
            acts.add_finding(
                shown,
                typed["grade"],
                actor=person,
                text=typed["text"],
                follow_up=form.follow_up(),
                token=typed["token"],
            )
            messages.success(request, "The finding is on record.")
            return redirect(shown)
    events = Event.objects.filter(hospital_id=shown.hospital_id, kind__startswith="visit.")
    context = {
        "visit": shown,
        "zone": shown.agency.zone,
        "findings": shown.findings.select_related("follow_up"),
        "events": [event for event in events if event.data["visit"] == shown.pk],
        "form": form if may_add else None,
    }
    return render(request, "audits/visit.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def withdraw(request: HttpRequest, pk: int, finding_id: int) -> HttpResponse:
    person, shown = signed_in(request), confided_visit(request, pk)
    finding = get_object_or_404(shown.findings, pk=finding_id)
    if not acts.may_add_to(person, shown):
        raise PermissionDenied(NOT_YOURS)
    form = WithdrawalForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            acts.withdraw_finding(finding, actor=person, reason=form.cleaned_data["reason"])
            messages.success(request, "The finding is withdrawn.")
            return redirect(shown)
    return render(request, "audits/withdraw.html", {"finding": finding, "form": form})


def _offered(person: Person, hospitals: Iterable[Hospital]) -> dict[Hospital, list[VisitKind]]:
    return {each: kinds for each in hospitals if (kinds := acts.kinds_open_to(person, each))}


def _record(
    request: HttpRequest, agency: Agency, hospitals: list[Hospital], diversion: Diversion | None
) -> HttpResponse:
    person = signed_in(request)
    if not (offered := _offered(person, hospitals)):
        raise PermissionDenied(
            "This page is for an agency's staff, and a hospital's administrators and managers."
        )
    initial = {
        "held_on": timezone.localdate(timezone=agency.zone),
        "kind": VisitKind.AUDIT if diversion else VisitKind.SITE_VISIT,
    }
    form = VisitForm(posted(request), offered, initial)
    if form.is_valid():
        with refusals_on(form):
            saved = acts.record_visit(actor=person, diversion=diversion, **form.cleaned_data)
            messages.success(request, "It is on record. Now add what was found.")
            return redirect(saved)
    context = {"form": form, "agency": agency, "diversion": diversion, "hospitals": list(offered)}
    return render(request, "audits/record.html", context)
