"""The paper that a hospital uses while the portal is down, and entering it afterward."""

from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from diversion.directory.models import Hospital
from diversion.pages.guards import signed_in
from diversion.policy.outline.categories import threshold
from diversion.policy.outline.parts import length
from diversion.policy.refusal import Refusal
from diversion.policy.schema import Category, Question
from diversion.policy.terms import Terms
from diversion.policy.vocabulary import Party, Slot
from diversion.rulebook.lookup import terms_for
from diversion.workflow import acts, offers, permissions
from diversion.workflow.forms.requests import PaperForm

from .lookup import category_or_404, confided_hospital, posted
from .outlook import outlook, phone_list


def _with_thresholds(questions: Mapping[str, Question]) -> list[str]:
    """On paper, nothing but the reader checks an answer."""
    return [f"{question.ask} {threshold(question)}" for question in questions.values()]


def _leaf(hospital: Hospital, key: str, category: Category, terms: Terms) -> dict[str, Any]:
    """One category's page of the sheet."""
    always = outlook(hospital, key, None)
    return {
        "id": key,
        "category": category,
        "outlook": always,
        "lasts": length(terms, category.lasts) if category.lasts else "",
        "questions": _with_thresholds(category.questions),
        "reasons": [
            {
                "rules": reason,
                "questions": _with_thresholds(reason.questions),
                "adds": outlook(hospital, key, None, reason_id).beyond(always),
            }
            for reason_id, reason in offers.reasons_for(category).items()
        ],
    }


@require_safe
def sheet(request: HttpRequest, hospital: int) -> HttpResponse:
    place = confided_hospital(request, hospital)
    terms = terms_for(place.agency)
    context = {
        "hospital": place,
        "terms": terms,
        "printed_at": timezone.now(),
        "contacts": phone_list(terms),
        "fallback": terms.contact(terms.policy.status_of_record.fallback),
        "leaves": [
            _leaf(place, key, category, terms)
            for key, category in offers.categories_at(place).items()
            if Party.HOSPITAL in category.requested_by
        ],
        "may_enter": permissions.may_enter_paper(signed_in(request), place),
    }
    return render(request, "workflow/downtime.html", context)


def enter(request: HttpRequest, hospital: int, category: str) -> HttpResponse:
    person, place = signed_in(request), confided_hospital(request, hospital)
    if not permissions.may_enter_paper(person, place):
        raise PermissionDenied("Your role does not enter downtime sheets for this hospital.")
    terms = terms_for(place.agency)
    rules = category_or_404(terms, category)
    reasons = ["", *offers.reasons_for(rules)]
    lines = {slot for reason in reasons for slot in outlook(place, category, None, reason).slots}
    # Where the requester alone signs, the sheet has one line, and any role may have filled it.
    slots = [slot for slot in Slot if slot in lines] or [s for s in Slot if s is not Slot.AGENCY]
    form = PaperForm(posted(request), rules, terms.zone, slots)
    if form.is_valid():
        times = {name: form.cleaned_data[name] for name in ("started_at", "ended_at", "token")}
        try:
            entered = acts.enter_paper(
                place, category, form.details(), actor=person, signers=form.signers(), **times
            )
            messages.success(request, "Entered, and marked as late. The board did not change.")
            return redirect(entered)
        except Refusal as refusal:
            form.refuse(refusal)
    context = {
        "hospital": place,
        "category": rules,
        "form": form,
        "reasons": [
            {"id": key, "rules": reason, "questions": form.questions(key)}
            for key, reason in form.reasons.items()
        ],
    }
    return render(request, "workflow/paper.html", context)
