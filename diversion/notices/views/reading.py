"""Signed notices: one duty's versions, their files, and the list of them all."""

from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from diversion.directory import attachments
from diversion.notices import acts, forms, permissions
from diversion.notices.models import Draft, Notice
from diversion.notices.sheets import Sheet
from diversion.pages.forms import refusals_on
from diversion.pages.guards import signed_in
from diversion.pages.paging import paginate
from diversion.workflow.permissions import may_oversee
from diversion.workflow.views.lookup import posted

from .frame import readable_duty, render_page

ANSWERS = {"accept": acts.accept, "return": acts.send_back}


def show(request: HttpRequest, pk: int) -> HttpResponse:
    """Where a duty's link leads. Until something is signed, its authors go on to the draft."""
    person, duty = signed_in(request), readable_duty(request, pk)
    versions = list(duty.notices.order_by("-number"))
    may_write = permissions.may_draft(person, duty) and permissions.takes_versions(duty)
    if may_write and not versions:
        return redirect("notices:edit", pk)

    form = forms.ReviewForm(posted(request))
    if form.is_valid():
        number, answer = form.cleaned_data["number"], ANSWERS.get(request.POST.get("act", ""))
        notice = next((each for each in versions if each.number == number), None)
        if not (notice and answer):
            raise Http404
        with refusals_on(form):
            notice = answer(notice, actor=person, comment=form.cleaned_data["comment"])
            messages.success(request, f"{notice.get_verdict_display()}: {notice}, {duty.hospital}.")
            return redirect("notices:index")

    awaited = Notice.objects.filter(duty=duty).awaiting_review().first()
    latest = versions[0] if versions else None
    return render_page(
        request,
        "show",
        duty,
        notice=latest,
        sheet=Sheet(**latest.sheet) if latest and latest.sheet else None,
        earlier=versions[1:],
        to_review=awaited if may_oversee(person, duty.agency_id) else None,
        draft=Draft.of(duty) if may_write else None,
        form=form,
    )


@require_safe
def download(request: HttpRequest, pk: int) -> FileResponse:
    notice = get_object_or_404(Notice.objects.confided_to(signed_in(request)), pk=pk)
    return attachments.download(*notice.as_attachment())


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    notices = Notice.objects.confided_to(person).select_related("duty__hospital", "duty__agency")
    reviews = bool(person.access.agency_ids)
    waiting = notices.filter(duty__agency__in=person.access.agency_ids).awaiting_review()
    show_all = not reviews or "all" in request.GET
    rows = notices.order_by("-pk") if show_all else waiting.order_by("sent_at", "pk")
    context = {
        "page": paginate(request, rows.defer("sheet")),
        "reviews": reviews,
        "show_all": show_all,
        "waiting": waiting.count(),
    }
    return render(request, "notices/index.html", context)
