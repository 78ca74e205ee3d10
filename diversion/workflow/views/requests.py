"""The one page on which a diversion is requested, changed or renewed."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from diversion.directory.models import Hospital, Person
from diversion.pages.guards import signed_in
from diversion.policy.refusal import Refusal
from diversion.policy.schema import Category
from diversion.policy.terms import Terms
from diversion.policy.vocabulary import Service
from diversion.rulebook.lookup import terms_for
from diversion.workflow import acts, clock, offers
from diversion.workflow.forms.requests import RequestForm
from diversion.workflow.models import Diversion

from .lookup import approachable_hospital, category_or_404, followed_diversion, posted
from .nearby import diverting_near
from .outlook import Outlook, duration_in_words, outlook

NEIGHBORS_SHOWN = 6


def request(request: HttpRequest, hospital: int, category: str) -> HttpResponse:
    person, place = signed_in(request), approachable_hospital(request, hospital)
    terms = terms_for(place.agency)
    rules = category_or_404(terms, category)
    # A form that was sent goes to the act, whose refusal is the one that goes on record.
    if request.method != "POST" and category not in offers.categories_for(place, person):
        raise PermissionDenied(_why_not_offered(place, rules))
    clock.catch_up()

    def send(form: RequestForm, initials: str) -> Diversion:
        token = form.cleaned_data["token"]
        return acts.request(
            place, category, form.details(), actor=person, initials=initials, token=token
        )

    return _page(request, place, category, terms, send)


def amend(request: HttpRequest, pk: int) -> HttpResponse:
    person, diversion = signed_in(request), followed_diversion(request, pk)
    if request.method != "POST" and not offers.diversion_offers(diversion, person).amend:
        return _not_now(request, diversion, "changed")

    def send(form: RequestForm, initials: str) -> Diversion:
        seen = form.cleaned_data["revision"]
        return acts.amend(diversion, form.details(), actor=person, initials=initials, revision=seen)

    terms = diversion.terms
    return _page(request, diversion.hospital, diversion.category, terms, send, amends=diversion)


def renew(request: HttpRequest, pk: int) -> HttpResponse:
    person, diversion = signed_in(request), followed_diversion(request, pk)
    if request.method != "POST" and not offers.diversion_offers(diversion, person).renew:
        return _not_now(request, diversion, "renewed")

    def send(form: RequestForm, initials: str) -> Diversion:
        token = form.cleaned_data["token"]
        return acts.renew(diversion, form.details(), actor=person, initials=initials, token=token)

    terms = terms_for(diversion.agency)
    return _page(request, diversion.hospital, diversion.category, terms, send, renews=diversion)


def _why_not_offered(hospital: Hospital, rules: Category) -> str:
    return f"You cannot request {rules.name} for {hospital} ({rules.clause}). {rules.instead}"


def _existing(hospital: Hospital, category_id: str, person: Person) -> Diversion | None:
    """What someone who came by the Back button, or after a colleague, is probably looking for."""
    live = Diversion.objects.live().followed_by(person)
    return live.filter(hospital=hospital, category=category_id).order_by("pk").first()


def _not_now(request: HttpRequest, diversion: Diversion, verb: str) -> HttpResponse:
    messages.warning(request, f"This cannot be {verb} by you now. Here is how it stands.")
    return redirect(diversion)


def _wording(category: Category, ahead: Outlook, *, amends: bool, renews: bool) -> tuple[str, str]:
    """The start of the page's heading, and a button that names what pressing it does."""
    if amends:
        return "Change the request", "Send the changed request"
    if renews:
        return "Renew", "Renew the diversion" if ahead.starts_at_once else "Request the renewal"
    if ahead.is_placed:
        return "Place on diversion", "Place on diversion"
    if category.service is Service.FACILITY:
        return "Declare", "Declare it now" if ahead.starts_at_once else "Send the request"
    return "Request diversion", "Go on diversion" if ahead.starts_at_once else "Send the request"


def _page(
    request: HttpRequest,
    hospital: Hospital,
    category_id: str,
    terms: Terms,
    send: Callable[[RequestForm, str], Diversion],
    *,
    amends: Diversion | None = None,
    renews: Diversion | None = None,
) -> HttpResponse:
    person, category = signed_in(request), category_or_404(terms, category_id)
    try:
        ahead = outlook(hospital, category_id, person, renews=renews)
    except Refusal as refusal:
        raise PermissionDenied(str(refusal)) from refusal
    form = RequestForm(
        posted(request),
        category,
        terms.zone,
        signs=bool(ahead.own_slots),
        answers_required=not ahead.is_placed,
        plannable=not renews,
    )
    if amends:
        form.start_from(amends)
    if renews:
        # The reason carries over. The answers must be fresh.
        form.initial["reason"] = renews.reason
    if form.is_valid():
        try:
            return redirect(send(form, form.cleaned_data.get("initials", "")))
        except Refusal as refusal:
            form.refuse(refusal)

    verb, button = _wording(category, ahead, amends=bool(amends), renews=bool(renews))
    neighbors = diverting_near(hospital, category)
    requestable = offers.categories_for(hospital, person)
    context: dict[str, Any] = {
        "hospital": hospital,
        "category": category,
        "category_id": category_id,
        "terms": terms,
        "form": form,
        "amends": amends,
        "renews": renews,
        "existing": None if amends or renews else _existing(hospital, category_id, person),
        "heading": f"{verb}: {category.name}",
        "button": button,
        "outlook": ahead,
        "lasts": duration_in_words(category, terms),
        "reasons": [
            {
                "id": key,
                "rules": reason,
                "questions": form.questions(key),
                "adds": outlook(hospital, category_id, person, key, renews).beyond(ahead),
            }
            for key, reason in form.reasons.items()
        ],
        "ruled_out": [reason for reason in category.reasons.values() if not reason.accepted],
        "closes": [
            each.name
            for key, each in offers.categories_at(hospital).items()
            if key in category.closes
        ],
        "prompts": [requestable[key].name for key in category.prompts if key in requestable],
        "neighbors": neighbors[:NEIGHBORS_SHOWN],
        "more_neighbors": len(neighbors[NEIGHBORS_SHOWN:]),
    }
    return render(request, "workflow/request.html", context)
