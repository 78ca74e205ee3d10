"""What follows from signing in and out, and from changes to an account."""

from collections.abc import Collection
from typing import Any

from allauth.account import signals as account
from allauth.account.adapter import get_adapter
from allauth.account.authentication import get_authentication_records
from allauth.account.models import EmailAddress
from allauth.mfa import signals as mfa
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.contrib.auth.signals import user_logged_out
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.http import HttpRequest
from django.middleware.csrf import rotate_token

from diversion.directory.models import Person

from . import drafts, journal
from .backend import SECOND_FACTORS
from .sessions import end_sessions
from .signing import forgive_wrong_tries

_FACTOR_NAMES = {
    Authenticator.Type.TOTP: "an authenticator app",
    Authenticator.Type.WEBAUTHN: "a passkey",
    Authenticator.Type.RECOVERY_CODES: "recovery codes",
}


def _record(request: HttpRequest, person: Person, verb: str, deed: str, **data: object) -> None:
    address = get_adapter().get_client_ip(request)
    journal.record(verb, f"{person} {deed}", about=person, actor=person, address=address, **data)


@receiver(account.user_logged_in)
def signed_in(request: HttpRequest, user: Person, **_: Any) -> None:
    forgive_wrong_tries(user)
    proofs = get_authentication_records(request, user)
    methods = [proof.get("type") or proof.get("provider") or proof["method"] for proof in proofs]
    _record(request, user, "signed_in", "signed in", methods=methods)


@receiver(user_logged_out)
def signed_out(request: HttpRequest, user: Person | None, **_: Any) -> None:
    # Only a session that was logged as beginning is logged as ending.
    if user and drafts.author_id(request) == user.pk:
        _record(request, user, "signed_out", "signed out")
    # Forms left open in other tabs are void for whoever sits down next.
    rotate_token(request)


@receiver([account.password_changed, account.password_set, account.password_reset])
def password_chosen(request: HttpRequest, user: Person, **_: Any) -> None:
    _record(request, user, "password_set", "chose a new password")


@receiver(mfa.authentication_failed)
def wrong_code(request: HttpRequest, user: Person, **_: Any) -> None:
    journal.record_failure(user, "code", get_adapter().get_client_ip(request))


@receiver(mfa.authenticator_added)
def factor_added(
    request: HttpRequest, user: Person, authenticator: Authenticator, **_: Any
) -> None:
    if authenticator.type in SECOND_FACTORS:
        # Sessions elsewhere never passed this check.
        end_sessions(user, keep=request.session.session_key)
    _record(request, user, "second_factor_added", f"added {_FACTOR_NAMES[authenticator.type]}")


@receiver(mfa.authenticator_removed)
def factor_removed(
    request: HttpRequest, user: Person, authenticator: Authenticator, **_: Any
) -> None:
    _record(request, user, "second_factor_removed", f"removed {_FACTOR_NAMES[authenticator.type]}")


@receiver(post_save, sender=Person)
def person_changed(
    instance: Person, created: bool, update_fields: Collection[str] | None, **_: Any
) -> None:
    if created or (update_fields and {"email", "is_active"}.isdisjoint(update_fields)):
        return
    # Deleted, not just refused, so that reactivating the account does not bring them back.
    if not instance.is_active:
        end_sessions(instance)
    # allauth keeps its own copy of an address, which would go on opening the account.
    outdated = EmailAddress.objects.filter(user=instance).exclude(email=instance.email)
    if outdated.exists():
        outdated.delete()
        SocialAccount.objects.filter(user=instance).delete()
        end_sessions(instance)
