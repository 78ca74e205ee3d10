"""Where the portal departs from django-allauth's defaults."""

import time
from typing import Any, cast

from allauth.account import app_settings
from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.authentication import get_authentication_records
from allauth.account.models import EmailAddress
from allauth.core import ratelimit
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.models import Authenticator
from django.conf import settings
from django.core.cache import cache
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from diversion.directory.models import Person
from diversion.pages.guards import signed_in

from . import drafts, journal, mail, second_factor, vault
from .backend import SECOND_FACTORS
from .sessions import SessionStore


class AccountAdapter(DefaultAccountAdapter):
    error_messages = {
        **DefaultAccountAdapter.error_messages,
        "email_password_mismatch": "That email and password do not match an account.",
        "too_many_login_attempts": (
            "Too many wrong tries. Wait five minutes, or reset your password. "
            "If a diversion cannot wait, ask a colleague to sign in, or phone your EMS agency."
        ),
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        # By account alone, five tries from anywhere in the world would lock out a charge nurse.
        return f"{self.get_client_ip(request)} {credentials.get('email', '').lower()}"

    def _delete_login_attempts_cached_email(self, request: HttpRequest, **credentials: Any) -> None:
        super()._delete_login_attempts_cached_email(request, **credentials)
        ratelimit.clear(request, action="login_failed_anywhere", key=credentials["email"])

    def pre_authenticate(self, request: HttpRequest, **credentials: Any) -> None:
        if cache.get(self._flood_key(request)) or not ratelimit.consume(
            request, action="login_failed_anywhere", key=credentials["email"], dry_run=True
        ):
            raise self.validation_error("too_many_login_attempts")
        super().pre_authenticate(request, **credentials)

    def authentication_failed(self, request: HttpRequest, **credentials: Any) -> None:
        email = credentials["email"]
        ratelimit.consume(request, action="login_failed_anywhere", key=email)
        if not ratelimit.consume(request, action="login_failed_here"):
            cache.set(self._flood_key(request), True, timeout=60)
        person = Person.objects.filter(email=email).first()
        journal.record_failure(person, "password", self.get_client_ip(request))

    def _flood_key(self, request: HttpRequest) -> str:
        # Checking a limit takes a lock, and allauth refuses whoever waits a second for it. A whole
        # shift would queue for their address's lock, so a right password only reads this flag.
        return f"flood:{self.get_client_ip(request)}"

    def pre_login(self, request: HttpRequest, user: Person, **kwargs: Any) -> HttpResponse | None:
        # Both are set afresh, lest they pass on from a sign-in that someone abandoned here.
        request.session.set_expiry(0)
        social = (kwargs["signal_kwargs"] or {}).get("sociallogin")
        checked = bool(social and social.provider.app.settings.get("enforces_mfa"))
        request.session[second_factor.CHECKED_BY_PROVIDER] = checked
        return super().pre_login(request, user, **kwargs)

    def login(self, request: HttpRequest, user: Person) -> None:
        returning = drafts.author_id(request) == user.pk
        csrf_secret = request.META.get("CSRF_COOKIE")
        super().login(request, user)
        if returning:
            # Forms that this same person left open in other tabs must still be accepted.
            request.META["CSRF_COOKIE"] = csrf_secret
        cast("SessionStore", request.session).start_clock()
        # allauth mails a code, to someone with no password, only at an address marked verified.
        EmailAddress.objects.update_or_create(
            user=user, email=user.email, defaults={"verified": True, "primary": True}
        )

    def post_login(self, request: HttpRequest, user: Person, **kwargs: Any) -> HttpResponse:
        response = super().post_login(request, user, **kwargs)
        drafts.mark_author(request, response, user)
        return response

    def get_login_redirect_url(self, request: HttpRequest) -> str:
        if drafts.kept_for(signed_in(request)):
            return reverse("accounts:draft")
        return super().get_login_redirect_url(request)

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("accounts:profile")

    def is_reauthentication_required(self, **kwargs: Any) -> bool:
        """Signing in moments ago is as good as confirming again."""
        proofs = get_authentication_records(self.request, self.request.user)
        return not proofs or time.time() - proofs[-1]["at"] > app_settings.REAUTHENTICATION_TIMEOUT

    def set_password(self, user: Person, password: str) -> None:
        user.set_password(password)
        # Saving the whole row could undo a deactivation made while the hash was computed.
        user.save(update_fields=["password"])

    def get_reset_password_from_key_url(self, key: str) -> str:
        path = reverse("account_reset_password_from_key", args=key.split("-", 1))
        return settings.BASE_URL + path

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        context = {"base_url": settings.BASE_URL, **context}
        message = self.render_mail(template_prefix, email, context)
        mail.post(email, message.subject, message.body)


class MFAAdapter(DefaultMFAAdapter):
    error_messages = {
        **DefaultMFAAdapter.error_messages,
        "cannot_delete_authenticator": (
            "Your organization requires two-step sign-in. Add another way before removing this one."
        ),
    }

    def encrypt(self, text: str) -> str:
        return vault.seal(text)

    def decrypt(self, encrypted_text: str) -> str:
        text = vault.unseal(encrypted_text)
        if text is None:
            raise PermissionDenied(
                "Your codes can't be checked, because the portal's secret key has changed. "
                "Ask your manager to reset your two-step sign-in."
            )
        return text

    def can_delete_authenticator(self, authenticator: Authenticator) -> bool:
        person = authenticator.user
        factors = Authenticator.objects.filter(user=person, type__in=SECOND_FACTORS)
        return factors.count() > 1 or not second_factor.required_by(person).exists()

    def generate_authenticator_name(self, user: Person, type: Authenticator.Type) -> str:
        return f"Passkey {Authenticator.objects.filter(user=user, type=type).count() + 1}"
