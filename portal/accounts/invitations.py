"""The link by which a new person takes up the account that a manager made for them."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.core import signing
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from diversion.directory.models import Person
from diversion.ledger import log
from diversion.policy.refusal import Code, Refusal

from . import journal, mail

LIFE = timedelta(days=7)

_SALT = "portal.accounts.invitations"


def invite(person: Person, *, actor: Person | None) -> None:
    context = {"person": person, "inviter": actor, "url": invitation_url(person), "days": LIFE.days}
    body = render_to_string("accounts/invitation.txt", context)
    with log.exclusive():
        mail.post(person.email, f"{settings.ACCOUNT_EMAIL_SUBJECT_PREFIX}Set up your account", body)
        journal.record("invited", f"Invited {person}", about=person, actor=actor)


def invitation_url(person: Person) -> str:
    token = signing.dumps([person.pk, _fingerprint(person)], salt=_SALT)
    return settings.BASE_URL + reverse("accounts:invitation", args=[token])


def invitee(token: str) -> Person | None:
    """Whom a link invites, unless it is forged, expired, used, or for an address since changed."""
    try:
        pk, fingerprint = signing.loads(token, salt=_SALT, max_age=LIFE)
    except signing.BadSignature:
        return None
    person = Person.objects.filter(pk=pk, is_active=True).first()
    if person and person.is_invited and constant_time_compare(fingerprint, _fingerprint(person)):
        return person
    return None


def accept(token: str, password: str) -> Person:
    hashed = make_password(password)
    with log.exclusive():
        person = invitee(token)
        if person is None:
            raise Refusal(Code.CLOSED, "This invitation no longer works.", instead="Sign in.")
        person.password = hashed
        person.save(update_fields=["password"])
        journal.record("set_up", f"{person} set up their account", about=person, actor=person)
    return person


def _fingerprint(person: Person) -> str:
    return salted_hmac(_SALT, person.email, algorithm="sha256").hexdigest()[:16]
