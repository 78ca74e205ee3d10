"""The pages of those who owe a notice: write it, check and sign it, or file a copy."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from diversion.notices import acts, forms, permissions, record, sheets
from diversion.notices.models import Draft, Notice, Sending
from diversion.pages.forms import add_refusal, refusals_on
from diversion.pages.guards import signed_in
from diversion.policy.refusal import Code, Refusal
from diversion.workflow.models import Duty
from diversion.workflow.views.lookup import posted

from .frame import own_duty, render_page


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    duty = own_duty(request, pk)
    if request.method != "POST" and not permissions.takes_versions(duty):
        return redirect("notices:write", pk)
    latest, draft, stale = Notice.objects.filter(duty=duty).last(), Draft.of(duty), False
    data = request.POST.copy() if request.method == "POST" else None
    form = forms.DraftForm(data, draft, amends=latest is not None)
    if data is not None and form.is_valid():
        try:
            draft = acts.save_draft(duty, actor=signed_in(request), **form.text)
        except Refusal as refusal:
            add_refusal(form, refusal)
            if stale := refusal.code == Code.STALE:
                # The page now shows both texts, so a second save is a choice.
                draft = Draft.of(duty)
                data["revision"] = str(draft.revision)
        else:
            data["revision"] = str(draft.revision)
            if onward := _after_saving(request, form, duty):
                return onward
    context = {"form": form, "draft": draft, "stale": stale, "facts": record.facts(duty)}
    return render_page(request, "edit", duty, latest=latest, **context)


def _after_saving(request: HttpRequest, form: forms.DraftForm, duty: Duty) -> HttpResponse | None:
    match request.POST.get("then"):
        case "sign":
            form.mark_blanks()
            return None if form.errors else redirect("notices:sign", duty.pk)
        case "another_way":
            return redirect("notices:another_way", duty.pk)
    messages.success(request, "Draft saved. It has not been sent.")
    return redirect("notices:edit", duty.pk)


def sign(request: HttpRequest, pk: int) -> HttpResponse:
    duty = own_duty(request, pk)
    data = request.POST.copy() if request.method == "POST" else None
    form = forms.SignForm(data)
    if form.is_valid():
        with refusals_on(form):
            notice = acts.sign(duty, actor=signed_in(request), **form.cleaned_data)
            messages.success(request, f"Signed: {notice}.")
            return redirect(notice)
    if not (Draft.of(duty).in_progress and permissions.takes_versions(duty)):
        messages.warning(request, "There is no draft to sign now. Here is how it stands.")
        return redirect("notices:write", pk)
    sheet = sheets.compose(duty)
    (form.initial if data is None else data)["seen"] = sheet.fingerprint
    return render_page(request, "sign", duty, form=form, sheet=sheet)


def another_way(request: HttpRequest, pk: int) -> HttpResponse:
    duty = own_duty(request, pk)
    if request.method != "POST" and not permissions.takes_versions(duty):
        return redirect("notices:write", pk)
    latest = Notice.objects.filter(duty=duty).last()
    # Once sent this way, a second click must still reach the act, which then does nothing.
    repeated = request.method == "POST" and latest and latest.state == Sending.ANOTHER_WAY
    has_signed_pdf = bool(latest and latest.sheet and (latest.is_unsent or repeated))
    form = forms.AnotherWayForm(
        posted(request), request.FILES or None, duty, has_signed_pdf=has_signed_pdf
    )
    if form.is_valid():
        with refusals_on(form):
            notice = acts.mark_sent_another_way(duty, actor=signed_in(request), **form.cleaned_data)
            messages.success(request, f"Recorded as sent: {notice}.")
            return redirect(notice)
    return render_page(request, "another_way", duty, form=form)


@require_POST
def ask(request: HttpRequest, pk: int) -> HttpResponse:
    duty = own_duty(request, pk)
    with _refusals_as_messages(request):
        acts.ask_for_signature(duty, actor=signed_in(request))
        messages.success(request, f"Asked for the signature of: {permissions.signer_roles(duty)}.")
    return redirect(duty)


@require_POST
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    duty, form = own_duty(request, pk), forms.DiscardForm(request.POST)
    if form.is_valid():
        with _refusals_as_messages(request):
            acts.discard_draft(duty, actor=signed_in(request), **form.cleaned_data)
            messages.success(request, "The draft was discarded.")
    return redirect("notices:write", pk)


@require_POST
def send_again(request: HttpRequest, pk: int) -> HttpResponse:
    if latest := Notice.objects.filter(duty=own_duty(request, pk)).last():
        with _refusals_as_messages(request):
            if acts.send_again(latest, actor=signed_in(request)).state == Sending.FAILED:
                messages.error(request, "It still can't be emailed.")
    return redirect("notices:write", pk)


@contextmanager
def _refusals_as_messages(request: HttpRequest) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        messages.error(request, str(refusal))
