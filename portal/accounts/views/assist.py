"""Helping someone who cannot get in."""

from allauth.mfa.models import Authenticator
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods

from diversion.directory.authority import Authority
from diversion.directory.models import Person
from diversion.pages.guards import signed_in
from diversion.policy.refusal import Refusal
from portal.accounts import invitations, journal
from portal.accounts.second_factor import reset_second_factor


@require_http_methods(["GET", "POST"])
def assist(request: HttpRequest, pk: int) -> HttpResponse:
    actor = signed_in(request)
    person = get_object_or_404(Person, pk=pk, is_active=True)
    if not Authority.of(actor).answers_for(person):
        raise Http404
    # A manager with the link could claim an address that another hospital later gives roles to.
    may_see_link = actor.is_operator and person.is_invited
    link = None
    if "reset" in request.POST:
        try:
            reset_second_factor(person, actor=actor)
            messages.success(request, f"{person} can now sign in without a second step.")
        except Refusal as refusal:
            messages.error(request, str(refusal))
        return redirect("accounts:assist", pk)
    if "link" in request.POST and may_see_link:
        link = invitations.invitation_url(person)
        journal.record("invited", f"Copied the invitation of {person}", about=person, actor=actor)
    context = {
        "person": person,
        "has_second_factor": Authenticator.objects.filter(user=person).exists(),
        "may_see_link": may_see_link,
        "link": link,
    }
    return render(request, "accounts/assist.html", context)
