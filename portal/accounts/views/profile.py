"""A person's own account."""

from allauth.account.adapter import get_adapter
from allauth.mfa.models import Authenticator
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from diversion.directory.models import Person
from diversion.pages.forms import refusals_on
from diversion.pages.guards import signed_in
from portal.accounts import drafts, journal, second_factor, signing
from portal.accounts.backend import SECOND_FACTORS
from portal.accounts.forms import PinForm
from portal.accounts.models import SigningCredential
from portal.accounts.sessions import end_sessions


def _pin_of(person: Person) -> SigningCredential | None:
    return SigningCredential.objects.filter(person=person).exclude(sealed_pin="").first()


@require_safe
def profile(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    context = {
        "grants": person.grants.select_related("organization").order_by("organization", "role"),
        "pin": _pin_of(person),
        "has_second_factor": Authenticator.objects.filter(
            user=person, type__in=SECOND_FACTORS
        ).exists(),
        "draft": drafts.kept_for(person),
    }
    return render(request, "accounts/profile.html", context)


@sensitive_post_parameters()
@require_http_methods(["GET", "POST"])
def pin(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    if not person.access.hospital_ids:
        raise PermissionDenied("A signing PIN is for hospital staff.")
    # Anyone can walk up to an open session. allauth's decorator would park the PIN in it.
    adapter = get_adapter()
    if adapter.is_reauthentication_required():
        ways = adapter.get_reauthentication_methods(person)
        if not ways:
            raise PermissionDenied("Sign out and sign in again to set a PIN.")
        return redirect_to_login(request.path, ways[0]["url"])
    form = PinForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with refusals_on(form):
            signing.set_pin(form.cleaned_data["pin"], actor=person)
            adapter.send_notification_mail("accounts/pin_set", person)
            messages.success(request, "Your signing PIN is set.")
            return redirect("accounts:profile")
    return render(request, "accounts/pin.html", {"form": form, "pin": _pin_of(person)})


@require_safe
def two_step(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    held = Authenticator.objects.filter(user=person).order_by("pk")
    context = {
        "app": next((a for a in held if a.type == a.Type.TOTP), None),
        "passkeys": [a for a in held if a.type == a.Type.WEBAUTHN],
        "has_recovery_codes": any(a.type == a.Type.RECOVERY_CODES for a in held),
        "must_enroll": second_factor.must_enroll(request),
        "required_by": second_factor.required_by(person),
        "draft": drafts.kept_for(person),
    }
    return render(request, "accounts/two_step.html", context)


@require_POST
def sign_out_elsewhere(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    end_sessions(person, keep=request.session.session_key)
    summary = f"{person} signed out of every other browser"
    journal.record("signed_out", summary, about=person, actor=person)
    messages.success(request, "You are signed out everywhere but here.")
    return redirect("accounts:profile")
