"""A download is a POST, since it adds an event to the log."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.http import require_http_methods

from diversion.audits.forms import CommitteeForm
from diversion.audits.packets.audit import audit_packet
from diversion.audits.packets.committee import MOST_REQUESTS, Agenda, committee_packet
from diversion.notices import pdf
from diversion.pages.guards import signed_in
from diversion.policy.vocabulary import Service
from diversion.review.acts import record_export
from diversion.review.scope import Scope
from diversion.review.views.scoping import ScopedPage

from .lookup import confided_diversion


@require_http_methods(["GET", "HEAD", "POST"])
def packet(request: HttpRequest, pk: int) -> HttpResponse:
    person, diversion = signed_in(request), confided_diversion(request, pk)
    if request.method != "POST":
        return render(request, "audits/packet.html", {"diversion": diversion})
    number = diversion.episode_id or diversion.pk
    content = audit_packet(diversion, person)
    scope = Scope(diversion.agency, frozenset({diversion.hospital_id}))
    record_export("an audit packet as PDF", scope, actor=person, filters={"Number": str(number)})
    return _download(f"audit packet {number} {diversion.hospital}", content)


@require_http_methods(["GET", "HEAD", "POST"])
def committees(request: HttpRequest) -> HttpResponse:
    page = ScopedPage(request)
    form = CommitteeForm(request.GET, page.scope)
    if not form.is_valid():
        return page.render("audits/committees.html", form=form)
    agenda = Agenda(form.selection(), Service(form.cleaned_data["committee"]))
    if agenda.is_too_long:
        advice = "Choose a shorter period, or one hospital."
        form.add_error("first", f"A packet holds up to {MOST_REQUESTS} requests. {advice}")
    elif request.method == "POST":
        content = committee_packet(agenda, page.person)
        what = "a committee packet as PDF"
        record_export(what, page.scope, actor=page.person, filters=form.filters())
        period = f"{form.period.first} to {form.period.last}"
        return _download(f"{page.scope.agency.slug} {agenda.service} committee {period}", content)
    return page.render("audits/committees.html", form=form, agenda=agenda)


def _download(name: str, content: bytes) -> HttpResponse:
    disposition = content_disposition_header(True, f"{slugify(name)}.pdf")
    return HttpResponse(content, pdf.CONTENT_TYPE, headers={"Content-Disposition": disposition})
