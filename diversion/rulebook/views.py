from collections.abc import Collection
from dataclasses import replace
from difflib import unified_diff
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_http_methods, require_safe

from diversion.directory.authority import Authority
from diversion.directory.models import Agency
from diversion.pages.forms import refusals_on
from diversion.pages.guards import require_role, signed_in
from diversion.policy.loader import parse_policy
from diversion.policy.outline import changes_between, outline
from diversion.policy.vocabulary import AGENCY_ROLES, Role

from .configuration import change_settings
from .forms import PolicyUploadForm, SettingsForm
from .lookup import terms_for, version_in_force
from .versions import load_policy, takes_effect

form_page = require_http_methods(["GET", "HEAD", "POST"])


@require_safe
def policy(request: HttpRequest, agency: str, pk: int | None = None) -> HttpResponse:
    """Policies are public documents, so anyone signed in may read any agency's."""
    owner = get_object_or_404(Agency, slug=agency)
    current = version_in_force(owner)
    version = current if pk is None else get_object_or_404(owner.policy_versions, pk=pk)
    terms = terms_for(owner, version)
    person = signed_in(request)
    if not (person.is_operator or owner.pk in person.access.home_agency_ids):
        terms = replace(terms, phones={})
    context = {"version": version, "in_force": version == current, "outline": outline(terms)}
    return _page(request, "policy", owner, context)


@require_safe
def versions(request: HttpRequest, agency: str) -> HttpResponse:
    owner = _agency_for(request, agency, AGENCY_ROLES)
    loaded, now = owner.policy_versions.order_by("effective_at", "pk"), timezone.now()
    # Of several loaded for one date, the last takes effect.
    upcoming = {each.effective_at: each.pk for each in loaded if each.effective_at > now}
    context = {
        "versions": loaded.reverse(),
        "current": version_in_force(owner),
        "upcoming": upcoming.values(),
    }
    return _page(request, "versions", owner, context)


@require_safe
def source(request: HttpRequest, agency: str, pk: int) -> HttpResponse:
    version = get_object_or_404(_agency_for(request, agency, AGENCY_ROLES).policy_versions, pk=pk)
    disposition = content_disposition_header(True, f"{agency}.toml")
    return HttpResponse(
        version.source,
        content_type="application/toml; charset=utf-8",
        headers={"Content-Disposition": disposition},
    )


@form_page
def upload(request: HttpRequest, agency: str) -> HttpResponse:
    owner = _agency_for(request, agency, {Role.AGENCY_MANAGER})
    person = signed_in(request)
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    form = PolicyUploadForm(*sent, person=person, agency=owner)
    if form.is_valid() and form.confirmed:
        with refusals_on(form):
            version = load_policy(form.source, actor=person)
            form.upload.delete()
            messages.success(request, f"Loaded {version}.")
            return redirect("rulebook:versions", agency)
    preview = _preview(owner, form.source) if form.is_valid() else None
    context = {"form": form, "preview": preview, "current": version_in_force(owner)}
    return _page(request, "upload", owner, context)


@form_page
def settings(request: HttpRequest, agency: str) -> HttpResponse:
    owner = _agency_for(request, agency, {Role.AGENCY_MANAGER})
    form = SettingsForm(request.POST if request.method == "POST" else None, agency=owner)
    if form.is_valid():
        with refusals_on(form):
            change_settings(
                owner,
                actor=signed_in(request),
                phones=form.entered("phone"),
                recipients=form.entered("recipient"),
                timings=form.entered("timing"),
                board_of_record=form.cleaned_data["board_of_record"],
            )
            messages.success(request, "Saved the settings.")
            return redirect("rulebook:settings", agency)
    groups = {kind: form.group(kind).values() for kind in ("phone", "recipient", "timing")}
    return _page(request, "settings", owner, {"form": form, "groups": groups})


def _agency_for(request: HttpRequest, slug: str, roles: Collection[Role]) -> Agency:
    agency = get_object_or_404(Agency, slug=slug)
    require_role(request, agency.pk, roles, operator=True)
    return agency


def _page(request: HttpRequest, name: str, agency: Agency, context: dict[str, Any]) -> HttpResponse:
    person = signed_in(request)
    shared = {
        "agency": agency,
        "tab": name,
        "is_staff": person.is_operator or agency.pk in person.access.agency_ids,
        "oversees": Authority.of(person).oversees(agency.pk),
    }
    return render(request, f"rulebook/{name}.html", shared | context)


def _preview(agency: Agency, source: str) -> dict[str, Any]:
    """What a file would change, against the version that it would follow."""
    new, now = parse_policy(source), timezone.now()
    starts = takes_effect(new, now)
    old = version_in_force(agency, starts)
    terms = terms_for(agency, old)
    edits = unified_diff(old.source.splitlines(), source.splitlines(), lineterm="", n=2)
    return {
        "policy": new,
        "follows": old,
        "starts": starts if starts > now else None,
        "changes": changes_between(terms, replace(terms, policy=new)),
        "edits": "\n".join(list(edits)[2:]),
        "superseded_by": agency.policy_versions.filter(effective_at__gt=starts).first(),
    }
