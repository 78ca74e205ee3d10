"""Reading the person behind a session."""

from allauth.account.auth_backends import AuthenticationBackend
from allauth.mfa.models import Authenticator
from django.db.models import Exists, OuterRef, Q

from diversion.directory.models import Organization, Person

SECOND_FACTORS = [Authenticator.Type.TOTP, Authenticator.Type.WEBAUTHN]


class Backend(AuthenticationBackend):
    def get_user(self, user_id: int) -> Person | None:
        """Also sets `lacks_second_factor`, in the same query, since every request needs it."""
        strict = Organization.objects.filter(require_mfa=True)
        required = Exists(strict.filter(grants__person=OuterRef("pk")))
        # An operator can change the people of every organization.
        required_of_operator = Q(is_operator=True) & Exists(strict)
        held = Authenticator.objects.filter(user=OuterRef("pk"), type__in=SECOND_FACTORS)
        lacking = Q(required_of_operator | Q(required), ~Exists(held))
        people = Person.objects.annotate(lacks_second_factor=lacking)
        try:
            return people.get(pk=user_id, is_active=True)
        except Person.DoesNotExist:
            return None
