"""The keys that let a screen or another system read without anyone signing in."""

import hashlib
from typing import Self

from django.db import models

from diversion.directory.models import Agency, Organization
from diversion.policy.vocabulary import Term


def digest_of(secret: str) -> str:
    """Secrets are long and random, so a fast hash guards them as well as a slow one would."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class Scope(Term):
    STATUS = "status", "Status now, and the EDXL-HAVE feed"
    EVENTS = "events", "Status changes since a cursor"
    ADVICE = "advice", "Patient advice"
    HISTORY = "history", "Your own history, with signers' names and free text"


class KeyQuerySet(models.QuerySet):
    def working(self) -> Self:
        return self.filter(revoked_at=None, organization__as_hospital__retired_at=None)


class Key(models.Model):
    organization = models.ForeignKey(Organization, models.PROTECT, related_name="+")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    # The secret's last characters, by which people tell two keys apart.
    ending = models.CharField(max_length=4)
    issued_at = models.DateTimeField()
    issued_by = models.CharField(max_length=200)
    revoked_at = models.DateTimeField(null=True, blank=True)

    objects = KeyQuerySet.as_manager()

    class Meta:
        abstract = True
        ordering = ["-issued_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["organization", "name"],
                condition=models.Q(revoked_at=None),
                name="one_%(class)s_per_name",
            )
        ]

    def __str__(self) -> str:
        return self.name


class Display(Key):
    """A wall display's link to one agency's board."""

    NOUN = "wall display"
    PREFIX = "dpw_"

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")


class Token(Key):
    """Another system's access to the API."""

    NOUN = "token"
    # Lets a scanner recognize a secret that has leaked.
    PREFIX = "dpt_"
    USUAL_RATE = 120

    scopes = models.JSONField(default=list)
    requests_per_minute = models.PositiveIntegerField(default=USUAL_RATE)
