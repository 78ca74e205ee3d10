from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from diversion.directory.models import Agency

from .diversions import Diversion


class Suspension(models.Model):
    """A category set aside across an agency.

    A duty officer's order lasts until it is lifted, and diversions under it divert no one.
    The hold that follows a group limit has an `until`, and refuses new requests till then.
    """

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="suspensions")
    category = models.CharField(max_length=40)
    category_name = models.CharField(max_length=200)
    reason = models.TextField()
    ordered_by_name = models.CharField(max_length=200, blank=True)
    started_at = models.DateTimeField()
    until = models.DateTimeField(null=True)
    ended_at = models.DateTimeField(null=True)

    history = HistoricalRecords()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["agency", "category"],
                condition=Q(ended_at=None, until=None),
                name="one_order_per_category",
            )
        ]

    def __str__(self) -> str:
        return f"{self.category_name} diversion is suspended"


class Pause(models.Model):
    """A stretch of time in which a running diversion diverted no one."""

    diversion = models.ForeignKey(Diversion, models.PROTECT, related_name="pauses")
    cause = models.CharField(max_length=300)
    started_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.cause
