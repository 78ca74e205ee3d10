"""Who must have a second factor, and what to do when one is lost."""

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpRequest

from diversion.directory.authority import Authority
from diversion.directory.models import Organization, Person
from diversion.ledger import log
from diversion.policy.refusal import Code, Refusal

from . import journal, mail
from .sessions import end_sessions

# Set in a session that began at an identity provider which checks a second factor itself.
CHECKED_BY_PROVIDER = "second_factor_checked_by_provider"


def must_enroll(request: HttpRequest) -> bool:
    lacking = getattr(request.user, "lacks_second_factor", False)
    return lacking and not request.session.get(CHECKED_BY_PROVIDER)


def required_by(person: Person) -> QuerySet[Organization]:
    strict = Organization.objects.filter(require_mfa=True)
    return strict if person.is_operator else strict.filter(grants__person=person).distinct()


def reset_second_factor(person: Person, *, actor: Person | None) -> None:
    """Remove the authenticator app, passkeys and recovery codes of someone who has lost them."""
    with log.exclusive():
        if person == actor or not Authority.read(actor).answers_for(person):
            message = f"Only another person who manages {person} everywhere may do this."
            raise Refusal(Code.NOT_ALLOWED, message)
        removed, _ = Authenticator.objects.filter(user=person).delete()
        if not removed:
            raise Refusal(Code.CLOSED, f"{person} does not use two-step sign-in.")
        end_sessions(person)
        summary = f"Reset the two-step sign-in of {person}"
        journal.record("second_factor_reset", summary, about=person, actor=actor)
        mail.post(
            person.email,
            f"{settings.ACCOUNT_EMAIL_SUBJECT_PREFIX}Your two-step sign-in was reset",
            f"{actor or 'The operator'} removed your authenticator app, passkeys and recovery "
            f"codes. Sign in at {settings.BASE_URL} to set them up again.\n\n"
            "If you did not ask for this, change your password and tell your IT department.",
        )
