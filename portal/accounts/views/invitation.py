"""Taking up an invitation."""

from http import HTTPStatus

from allauth.account.internal.flows.login import record_authentication
from allauth.account.utils import perform_login
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from diversion.pages.forms import refusals_on
from portal.accounts import invitations
from portal.accounts.forms import SetPasswordForm


@login_not_required
@never_cache
@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    person = invitations.invitee(token)
    if person is None:
        return render(request, "accounts/invitation_over.html", status=HTTPStatus.NOT_FOUND)
    form = SetPasswordForm(user=person, data=request.POST if request.method == "POST" else None)
    if form.is_valid():
        with refusals_on(form):
            person = invitations.accept(token, form.cleaned_data["password1"])
            logout(request)
            record_authentication(request, person, method="invitation")
            then = reverse("accounts:pin") if person.access.hospital_ids else None
            return perform_login(request, person, redirect_url=then)
    context = {
        "form": form,
        "person": person,
        "domain": person.email.rpartition("@")[2],
        "grants": person.grants.select_related("organization"),
    }
    return render(request, "accounts/invitation.html", context)
