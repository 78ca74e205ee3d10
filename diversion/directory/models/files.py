"""Files live in the database, so that every web process sees them and one backup holds them."""

import uuid

from django.db import models

from .organizations import Hospital
from .people import Person


class WrittenPolicy(models.Model):
    """One edition of a hospital's own diversion policy. The latest is the current one."""

    hospital = models.ForeignKey(Hospital, models.PROTECT, related_name="written_policies")
    name = models.CharField(max_length=200)
    content_type = models.CharField(max_length=100)
    content = models.BinaryField()
    filed_at = models.DateTimeField()
    filed_by = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name


class Upload(models.Model):
    """A file held between its preview and its import."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    person = models.ForeignKey(Person, models.CASCADE, related_name="+")
    purpose = models.CharField(max_length=40)
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name

    @property
    def data(self) -> bytes:
        return bytes(self.content)
