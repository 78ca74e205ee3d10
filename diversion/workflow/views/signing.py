"""A request's own page: exactly what is being signed, and the lines to sign it on."""

from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.module_loading import import_string

from diversion.directory.models import Person
from diversion.pages.forms import add_refusal, refusals_on
from diversion.pages.guards import signed_in
from diversion.policy.refusal import Refusal
from diversion.policy.vocabulary import Slot
from diversion.workflow import acts, offers
from diversion.workflow.forms.signing import (
    LINE_FORMS,
    ColleagueDeclineForm,
    ColleagueForm,
    ColleagueSignatureForm,
    LineForm,
    OwnSignatureForm,
    VerbalForm,
)
from diversion.workflow.models import Diversion, Signature
from diversion.workflow.states import State
from diversion.workflow.wording import answers_in_words

from .decisions import DECISIONS, NOT_OFFERED
from .lookup import followed_diversion, is_confided, posted
from .outlook import duration_in_words


@dataclass(frozen=True)
class Line:
    slot: Slot
    signature: Signature | None
    holds_it_back: bool
    signers: list[Person]
    own: LineForm | None
    colleague: LineForm | None
    verbal: LineForm | None


def diversion(request: HttpRequest, pk: int) -> HttpResponse:
    sent = None
    if request.POST.get("act") in LINE_FORMS:
        form_class, slot = LINE_FORMS[request.POST["act"]]
        # The act reads what it needs afresh, so a signature need not wait for a page's joins.
        signed = get_object_or_404(Diversion.objects.followed_by(signed_in(request)), pk=pk)
        sent = form_class(request.POST, signed, slot)
        if sent.is_valid():
            try:
                messages.success(request, _fill(request, signed, sent))
                return redirect(signed)
            except Refusal as refusal:
                add_refusal(sent, refusal)
    shown = followed_diversion(request, pk)
    if shown.policy_version is None:
        return redirect("review:timeline", shown.pk)
    return render(request, "workflow/diversion.html", _context(signed_in(request), shown, sent))


def decline_here(request: HttpRequest, pk: int) -> HttpResponse:
    """A signer who was asked to sign on this screen says no instead."""
    person, shown = signed_in(request), followed_diversion(request, pk)
    form = ColleagueDeclineForm(posted(request), shown)
    awaited = shown.unsigned_slots() if shown.state == State.PENDING else []
    signers = [each for slot in awaited for each in _colleagues_for(shown, slot, person)]
    if not (signers or form.is_bound):
        messages.warning(request, NOT_OFFERED)
        return redirect(shown)
    form.offer(list(dict.fromkeys(signers)))
    if form.is_valid():
        with refusals_on(form):
            signer = _proven_colleague(request, shown, form)
            acts.decline(shown, actor=signer, reason=form.cleaned_data["reason"])
            said = f"{signer.name} declined. {person.name} is still signed in here."
            messages.success(request, said)
            return redirect(shown)
    context = {"diversion": shown, "decision": DECISIONS["decline"], "form": form}
    return render(request, "workflow/decision.html", context)


def _proven_colleague(request: HttpRequest, diversion: Diversion, form: ColleagueForm) -> Person:
    signer: Person = form.cleaned_data["signer"]
    verify = import_string(settings.SIGNER_CHECK)
    verify(signer, form.cleaned_data["secret"], hospital=diversion.hospital, request=request)
    return signer


def _colleagues_for(diversion: Diversion, slot: Slot, person: Person) -> list[Person]:
    """Who else could sign this line on the person's screen."""
    if diversion.hospital_id not in person.access.hospital_ids:
        return []
    return [each for each in offers.signers_for(diversion, slot) if each != person]


def _fill(request: HttpRequest, diversion: Diversion, form: LineForm) -> str:
    """Fill the line that `form` is for, and say what was done."""
    person, slot, typed = signed_in(request), form.slot, dict(form.cleaned_data)
    if isinstance(form, VerbalForm):
        acts.record_verbal(diversion, slot, actor=person, **typed)
        return f"Recorded: {typed['name']} authorized this verbally."
    if isinstance(form, ColleagueSignatureForm):
        signer = _proven_colleague(request, diversion, form)
        del typed["signer"], typed["secret"]
        acts.sign(diversion, slot, actor=signer, witness=person, **typed)
        return f"{signer.name} signed. {person.name} is still signed in here."
    acts.sign(diversion, slot, actor=person, **typed)
    return "You signed."


def _lines(
    diversion: Diversion, person: Person, offered: offers.DiversionOffers, sent: LineForm | None
) -> list[Line]:
    def form(form_class: type[LineForm], slot: Slot) -> LineForm:
        if isinstance(sent, form_class) and sent.slot is slot:
            return sent
        return form_class(None, diversion, slot)

    signed = diversion.standing_signatures()
    fillable = offers.open_slots(diversion)
    by_word = set(offered.verbal) - set(offered.sign)
    lines = []
    for slot in (each for each in Slot if each in diversion.slots or each in signed):
        signers = _colleagues_for(diversion, slot, person) if slot in fillable else []
        colleague = form(ColleagueSignatureForm, slot) if signers else None
        if isinstance(colleague, ColleagueSignatureForm):
            colleague.offer(signers)
        lines.append(
            Line(
                slot=slot,
                signature=signed.get(slot),
                holds_it_back=slot in diversion.slots_before,
                signers=signers,
                own=form(OwnSignatureForm, slot) if slot in offered.sign else None,
                colleague=colleague,
                verbal=form(VerbalForm, slot) if slot in by_word else None,
            )
        )
    # In a disaster, the one line that it waits for must not sit below those that may follow.
    return sorted(lines, key=lambda line: not line.holds_it_back)


def _prompts(diversion: Diversion, person: Person) -> list[tuple[str, str]]:
    """The other categories that the policy asks about, less those already requested."""
    if not (diversion.live and diversion.rules.prompts):
        return []
    requestable = offers.categories_for(diversion.hospital, person)
    taken = {each.category for each in Diversion.objects.live().filter(hospital=diversion.hospital)}
    asked_about = (key for key in diversion.rules.prompts if key not in taken)
    return [(key, requestable[key].name) for key in asked_about if key in requestable]


def _context(person: Person, diversion: Diversion, sent: LineForm | None) -> dict[str, Any]:
    offered = offers.diversion_offers(diversion, person)
    confided = is_confided(person, diversion.hospital)
    duties = diversion.duties.confided_to(person).select_related("agency").order_by("due_at", "pk")
    urgent = [
        duty
        for duty in duties
        if duty.urgent and not duty.closed_at and offers.duty_offers(duty, person).complete
    ]
    others = [duty for duty in duties if duty not in urgent]
    return {
        "diversion": diversion,
        "hospital": diversion.hospital,
        "zone": diversion.agency.zone,
        "form": sent,
        "confided": confided,
        "offers": offered,
        "lines": _lines(diversion, person, offered, sent),
        "answers": answers_in_words(diversion),
        "lasts": duration_in_words(diversion.rules, diversion.terms),
        "prompts": _prompts(diversion, person),
        "urgent": urgent,
        "duties": sorted(others, key=lambda duty: bool(duty.closed_at)),
        "renewal": diversion.renewals.exclude(live=False, started_at=None)
        .followed_by(person)
        .last(),
        "pause": diversion.pauses.filter(ended_at=None).last() if diversion.suspended else None,
    }
