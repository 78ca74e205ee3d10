"""Reading the person behind a session."""

from allauth.account.auth_backends import AuthenticationBackend
from allauth.mfa.models import Authenticator
from django.db.models import Exists, OuterRef

from diversion.directory.models import Grant, Person

SECOND_FACTORS = [Authenticator.Type.TOTP, Authenticator.Type.WEBAUTHN]


class Backend(AuthenticationBackend):
    def get_user(self, user_id: int) -> Person | None:
        """Also sets `lacks_second_factor`, in the same query, since every request needs it."""
        required = Grant.objects.filter(person=OuterRef("pk"), organization__require_mfa=True)
        held = Authenticator.objects.filter(user=OuterRef("pk"), type__in=SECOND_FACTORS)
        people = Person.objects.annotate(lacks_second_factor=Exists(required) & ~Exists(held))
        try:
            return people.get(pk=user_id, is_active=True)
        except Person.DoesNotExist:
            return None
