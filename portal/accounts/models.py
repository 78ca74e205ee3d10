from django.db import models
from django.utils import timezone

from diversion.directory.models import Person


class SigningCredential(models.Model):
    """A person's signing PIN, and the wrong tries made in their name on colleagues' screens."""

    TRIES_BEFORE_PAUSE = 5
    TRIES_BEFORE_LOCK = 15

    person = models.OneToOneField(Person, models.CASCADE, primary_key=True, related_name="+")
    # Hashed and then sealed: a few digits would not outlast a stolen hash by itself.
    sealed_pin = models.TextField(blank=True)
    wrong_tries = models.PositiveSmallIntegerField(default=0)
    paused_until = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"Signing credential of {self.person}"

    @property
    def is_paused(self) -> bool:
        return self.paused_until is not None and self.paused_until > timezone.now()

    @property
    def is_locked(self) -> bool:
        return self.wrong_tries >= self.TRIES_BEFORE_LOCK


class Draft(models.Model):
    """A form that someone sent after their session had ended."""

    person = models.OneToOneField(Person, models.CASCADE, primary_key=True, related_name="+")
    sealed_content = models.TextField()
    saved_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Draft of {self.person}"


class CacheEntry(models.Model):
    """The table behind Django's database cache, declared so that migrations create it."""

    cache_key = models.CharField(max_length=255, primary_key=True)
    value = models.TextField()
    expires = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.cache_key
