from django.db import models
from django.utils import timezone

from diversion.directory.models import Agency
from diversion.policy.loader import parse_policy
from diversion.policy.schema import Policy


class PolicyVersion(models.Model):
    """A policy file as it was loaded. Requests point to it, so it never changes."""

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="policy_versions")
    source = models.TextField()
    effective_at = models.DateTimeField()
    loaded_at = models.DateTimeField()
    loaded_by = models.CharField(max_length=200, blank=True)
    shipped = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.policy.title}, {self.policy.version}"

    @property
    def policy(self) -> Policy:
        return parse_policy(self.source)

    @property
    def has_expired(self) -> bool:
        """Whether the text's own end date has passed. The portal goes on enforcing it."""
        expires = self.policy.expires
        return expires is not None and expires < timezone.localdate(timezone=self.agency.zone)
