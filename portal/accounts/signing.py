"""Proving who is signing on a colleague's screen."""

import re
from datetime import timedelta
from math import ceil

from django.conf import settings
from django.contrib.auth.hashers import check_password, make_password
from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone

from diversion.directory.models import Hospital, Person
from diversion.ledger import log
from diversion.policy.refusal import Code, Refusal

from . import journal, mail, vault
from .models import SigningCredential

PAUSE = timedelta(minutes=15)

_PIN = re.compile(r"[0-9]{6,12}")
_REPEATED = re.compile(r"(.{1,3})\1+")
_RUNS = "0123456789" * 3
_OWN_SESSION = "They can sign in to their own account, on any phone or computer, and sign there."


def set_pin(pin: str, *, actor: Person) -> None:
    if not _PIN.fullmatch(pin):
        raise Refusal(Code.INCOMPLETE, "Use 6 to 12 digits and nothing else.", field="pin")
    if _REPEATED.fullmatch(pin) or pin in _RUNS or pin[::-1] in _RUNS:
        message = "That is too easy to guess. Avoid runs and repeats, such as 123456 or 121212."
        raise Refusal(Code.INCOMPLETE, message, field="pin")
    fresh = {"sealed_pin": vault.seal(make_password(pin)), "wrong_tries": 0, "paused_until": None}
    with log.exclusive():
        SigningCredential.objects.update_or_create(person=actor, defaults=fresh)
        journal.record("pin_set", f"{actor} set a signing PIN", about=actor, actor=actor)


def verify_signer(person: Person, secret: str, *, hospital: Hospital, request: HttpRequest) -> None:
    """Refuse unless `secret` is this person's PIN or password, typed at their own hospital.

    Call it outside any transaction: a rollback would undo the count of wrong tries.
    """
    host = request.user
    if not isinstance(host, Person) or hospital.pk not in host.access.hospital_ids:
        raise _refusal(f"A PIN works only where someone from {hospital} is signed in.")
    if hospital.pk not in person.read_access().hospital_ids:
        raise _refusal(f"{person} is not on the staff of {hospital}.")
    if not secret:
        raise _refusal(f"{person} must enter their signing PIN or password.")
    credential = _spend_try(person)
    if _matches(credential, person, secret):
        forgive_wrong_tries(person)
        return
    if credential.is_paused:
        _report_lock(person, host, hospital)
        raise _locked_out(credential, person)
    left = -credential.wrong_tries % credential.TRIES_BEFORE_PAUSE
    accepted = "signing PIN or password" if credential.sealed_pin else "password"
    raise _refusal(
        f"That is not the {accepted} of {person}.",
        instead=f"{left} {'try' if left == 1 else 'tries'} left.",
    )


def forgive_wrong_tries(person: Person) -> None:
    SigningCredential.objects.filter(person=person).update(wrong_tries=0, paused_until=None)


@transaction.atomic
def _spend_try(person: Person) -> SigningCredential:
    """Count the try as wrong before the slow check, so that simultaneous guesses count too."""
    credential, _ = SigningCredential.objects.select_for_update().get_or_create(person=person)
    if not credential.sealed_pin and not person.has_usable_password():
        instead = "They can sign in on their own phone or computer, sign there, and set a PIN."
        raise _refusal(f"{person} has no signing PIN or password yet.", instead=instead)
    if credential.is_locked or credential.is_paused:
        raise _locked_out(credential, person)
    credential.wrong_tries += 1
    if credential.wrong_tries % credential.TRIES_BEFORE_PAUSE == 0:
        credential.paused_until = timezone.now() + PAUSE
    credential.save()
    return credential


def _matches(credential: SigningCredential, person: Person, secret: str) -> bool:
    if _PIN.fullmatch(secret) and (hashed := vault.unseal(credential.sealed_pin)):
        return check_password(secret, hashed)
    return person.check_password(secret)


def _locked_out(credential: SigningCredential, person: Person) -> Refusal:
    until = "until they next sign in"
    if credential.paused_until and not credential.is_locked:
        until = f"for {ceil((credential.paused_until - timezone.now()).total_seconds() / 60)} min"
    message = f"After too many wrong tries, {person} can't sign on a colleague's screen {until}."
    return _refusal(message, instead=_OWN_SESSION)


def _report_lock(person: Person, host: Person, hospital: Hospital) -> None:
    summary = f"Signing as {person} was locked after wrong tries on the screen of {host}"
    with log.exclusive():
        journal.record("signing_locked", summary, about=person, actor=host)
        mail.post(
            person.email,
            f"{settings.ACCOUNT_EMAIL_SUBJECT_PREFIX}Your signing PIN is locked",
            f"{summary} at {hospital}.\n\nSigning in at {settings.BASE_URL} unlocks it. "
            "If the tries were not yours, change your PIN and tell your manager.",
        )


def _refusal(message: str, *, instead: str = "") -> Refusal:
    return Refusal(Code.NOT_ALLOWED, message, instead=instead, field="secret")
