"""A duty's page, and asking for a duty that opens only when asked."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from diversion.directory.models import Hospital, Person
from diversion.pages.forms import refusals_on
from diversion.pages.guards import signed_in
from diversion.policy.schema import DutyRule
from diversion.policy.vocabulary import Party, Role, Slot
from diversion.rulebook.lookup import terms_for
from diversion.workflow import acts, clock, offers
from diversion.workflow.forms import duties as forms
from diversion.workflow.models import Diversion, Duty, DutyKind
from diversion.workflow.states import State
from diversion.workflow.wording import answers_in_words

from .lookup import approachable_hospital, followed_diversion, is_confided, posted
from .outlook import deadline_in_words


class Way(NamedTuple):
    """One button on a duty's page."""

    kinds: tuple[DutyKind, ...]
    form: type[forms.DutyForm]
    act: Callable[..., Duty]
    done: str


WAYS = {
    "call": Way((DutyKind.CALL,), forms.CallForm, acts.log_call, "Call logged"),
    "no_answer": Way(
        (DutyKind.CALL,),
        forms.UnansweredCallForm,
        partial(acts.log_call, answered=False),
        "No answer logged. Keep trying: the call is still owed.",
    ),
    # A notice is completed by sending it, never from here.
    "complete": Way((DutyKind.TASK,), forms.TaskForm, acts.complete, "Done"),
    "entered": Way((DutyKind.STATUS,), forms.DutyForm, acts.complete, "Done"),
    "board_down": Way(
        (DutyKind.STATUS,), forms.DutyForm, acts.report_board_down, "Phone it in instead."
    ),
    "countersign": Way((DutyKind.SIGNATURE,), forms.CountersignForm, acts.countersign, "Done"),
    "not_needed": Way(
        tuple(DutyKind), forms.NotNeededForm, acts.close_not_needed, "Closed as not needed"
    ),
}


def duty(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    clock.catch_up()
    duties = Duty.objects.confided_to(person).select_related(
        "hospital", "agency", "diversion", "signature"
    )
    shown = get_object_or_404(duties, pk=pk)
    ways = {name: way for name, way in WAYS.items() if shown.kind in way.kinds}
    page_forms = {name: way.form(None, shown) for name, way in ways.items()}

    sent, pressed = None, request.POST.get("act", "")
    if way := ways.get(pressed):
        sent = page_forms["call" if pressed == "no_answer" else pressed] = way.form(
            request.POST, shown
        )
        if sent.is_valid():
            with refusals_on(sent):
                after = way.act(shown, actor=person, **sent.cleaned_data)
                if after.closed_at is None:
                    messages.warning(request, way.done)
                    return redirect(after)
                messages.success(request, f"{way.done}: {after}.")
                return redirect("workflow:home")
            shown = duties.get(pk=pk)
    elif request.method == "POST":
        messages.warning(request, "This changed while the page was open. Here is how it stands.")
        return redirect(shown)

    terms = shown.diversion.terms if shown.diversion else terms_for(shown.agency)
    confided = is_confided(person, shown.hospital)
    context = {
        "duty": shown,
        "diversion": shown.diversion,
        "zone": shown.agency.zone,
        "confided": confided,
        "withheld": _is_withheld(shown, person),
        "board": terms.policy.status_of_record.name,
        "entry": _entry(shown.diversion) if shown.diversion and confided else [],
        "answers": answers_in_words(shown.diversion) if shown.diversion and shown.signature else [],
        "completers": [role.label for role in Role if role in shown.completers],
        "offers": offers.duty_offers(shown, person),
        "forms": page_forms,
        "form": sent,
    }
    return render(request, "workflow/duty.html", context)


def _is_withheld(duty: Duty, person: Person) -> bool:
    """A provider's report, and what is said about it, is between its author and the agency."""
    is_party = person.pk == duty.opened_by_id or duty.agency_id in person.access.agency_ids
    return duty.owed_by == Party.PROVIDER and not is_party


def _entry(diversion: Diversion) -> list[tuple[str, str]]:
    """What an outside board, or the person at the other end of a call, asks to be told."""
    entry = [("Category", diversion.category_name)]
    if diversion.started_at and diversion.ended_at and diversion.state != State.RENEWED:
        ended = diversion.ended_at.astimezone(diversion.agency.zone)
        entry.append(("Status", f"Open since {ended:%b} {ended.day}, {ended:%H:%M %Z}"))
    if diversion.reason_name:
        entry.append(("Reason", diversion.reason_name))
    if diversion.description:
        entry.append(("Details", diversion.description))
    signatures = diversion.standing_signatures()
    for slot in (each for each in Slot if each in signatures):
        signed = signatures[slot]
        if slot.may_be_verbal:
            how = "verbal" if signed.verbal else f"initials {signed.initials}"
            entry.append((f"{slot.label} ({how})", f"{signed.name}, {signed.title or slot.label}"))
        else:
            entry.append((f"{slot.label}'s initials ({signed.name})", signed.initials))
    return entry


def ask(request: HttpRequest, hospital: int, rule: str) -> HttpResponse:
    place = approachable_hospital(request, hospital)
    return _ask(request, place, rule, offers.askable(place, signed_in(request)))


def ask_about(request: HttpRequest, pk: int, rule: str) -> HttpResponse:
    diversion = followed_diversion(request, pk)
    askable = offers.diversion_offers(diversion, signed_in(request)).ask
    return _ask(request, diversion.hospital, rule, askable, diversion)


def _ask(
    request: HttpRequest,
    hospital: Hospital,
    rule_id: str,
    askable: Iterable[DutyRule],
    diversion: Diversion | None = None,
) -> HttpResponse:
    rule = next((each for each in askable if each.id == rule_id), None)
    if rule is None and diversion:
        messages.warning(request, "That cannot be asked for now, or has been already.")
        return redirect(diversion)
    if rule is None:
        raise Http404
    terms = diversion.terms if diversion else terms_for(hospital.agency)
    form = forms.AskForm(posted(request), terms.zone, dated=rule.due_from == "event")
    if form.is_valid():
        with refusals_on(form):
            opened = acts.ask(
                hospital,
                rule.id,
                actor=signed_in(request),
                diversion=diversion,
                **form.cleaned_data,
            )
            return redirect(opened)
    context = {
        "hospital": hospital,
        "diversion": diversion,
        "rule": rule,
        "asks_hospital": hospital.agency_id in signed_in(request).access.agency_ids,
        "deadline": deadline_in_words(rule, terms),
        "form": form,
    }
    return render(request, "workflow/ask.html", context)
