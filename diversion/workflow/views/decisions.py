"""The short pages that confirm one decision about a diversion."""

from collections.abc import Callable
from dataclasses import dataclass

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from diversion.pages.forms import add_refusal
from diversion.pages.guards import signed_in
from diversion.policy.refusal import Code, Refusal
from diversion.workflow import acts, offers
from diversion.workflow.forms.decisions import NoteForm, OptionalReasonForm, ReasonForm
from diversion.workflow.models import Diversion

from .lookup import followed_diversion, posted

NOT_OFFERED = "That is done already, or is not yours to do. Here is how it stands."


@dataclass(frozen=True)
class Decision:
    path: str
    act: Callable[..., Diversion]
    offered: Callable[[offers.DiversionOffers], bool]
    form: type[forms.Form]
    question: str
    effect: str
    button: str
    tone: str
    done: str


DECISIONS = {
    "end": Decision(
        path="re-open",
        act=acts.end,
        offered=lambda offered: offered.end,
        form=NoteForm,
        question="Re-open now?",
        effect="This diversion ends at once, and the board shows it. Nobody else needs to sign.",
        button="Re-open now",
        tone="good",
        done="Re-opened",
    ),
    "withdraw": Decision(
        path="withdraw",
        act=acts.withdraw,
        offered=lambda offered: offered.withdraw,
        form=OptionalReasonForm,
        question="Withdraw this request?",
        effect="It will not take effect. To ask again, you would start a new request.",
        button="Withdraw the request",
        tone="danger",
        done="Withdrawn",
    ),
    "decline": Decision(
        path="decline",
        act=acts.decline,
        offered=lambda offered: offered.decline,
        form=ReasonForm,
        question="Decline this request?",
        effect="It will not take effect, and cannot be revived. The requester sees your reason.",
        button="Decline the request",
        tone="danger",
        done="Declined",
    ),
    "remove": Decision(
        path="remove",
        act=acts.remove,
        offered=lambda offered: offered.remove,
        form=ReasonForm,
        question="Take this hospital off diversion?",
        effect="This diversion ends at once, and the hospital sees your reason.",
        button="Remove the diversion",
        tone="danger",
        done="Removed",
    ),
    "confirm_needed": Decision(
        path="still-needed",
        act=acts.confirm_needed,
        offered=lambda offered: offered.confirm_needed,
        form=forms.Form,
        question="Is this diversion still needed?",
        effect="It stays in effect, and the portal will ask again later.",
        button="Yes, still needed",
        tone="primary",
        done="Still needed",
    ),
}


def decide(request: HttpRequest, pk: int, decision: Decision) -> HttpResponse:
    person, diversion = signed_in(request), followed_diversion(request, pk)
    form = decision.form(posted(request))
    if not form.is_bound and not decision.offered(offers.diversion_offers(diversion, person)):
        messages.warning(request, NOT_OFFERED)
        return redirect(diversion)
    if form.is_valid():
        try:
            decision.act(diversion, actor=person, **form.cleaned_data)
            messages.success(request, f"{decision.done}: {diversion}.")
            return redirect("workflow:home")
        except Refusal as refusal:
            # A second click, or a colleague got there first, and nothing typed is at stake.
            if refusal.code is Code.CLOSED and not any(form.cleaned_data.values()):
                messages.info(request, str(refusal))
                return redirect(diversion)
            add_refusal(form, refusal)
    context = {"diversion": diversion, "decision": decision, "form": form}
    return render(request, "workflow/decision.html", context)
