import hashlib
import json
from datetime import UTC
from functools import cached_property
from typing import Any

from django.db import models


class Event(models.Model):
    """One thing that happened.

    Ids are plain numbers and names are text, so that no rename or deletion elsewhere reaches
    the log. The database refuses to change or delete a row.
    """

    seq = models.BigIntegerField(primary_key=True)
    kind = models.CharField(max_length=60)
    occurred_at = models.DateTimeField()
    recorded_at = models.DateTimeField()
    actor_id = models.BigIntegerField(null=True)
    actor_name = models.CharField(max_length=200, blank=True)
    agency_id = models.BigIntegerField(null=True)
    hospital_id = models.BigIntegerField(null=True)
    diversion_id = models.BigIntegerField(null=True)
    summary = models.TextField()
    # JSON as text: a jsonb column would reorder keys and respell numbers under the digest.
    payload = models.TextField()
    # Kept so that a break in the chain can be traced to one event, not to one of two.
    previous_digest = models.CharField(max_length=64, blank=True)
    digest = models.CharField(max_length=64)

    class Meta:
        ordering = ["seq"]
        indexes = [
            models.Index(fields=["agency_id", "seq"], name="event_by_agency"),
            models.Index(fields=["hospital_id", "seq"], name="event_by_hospital"),
            models.Index(fields=["diversion_id", "seq"], name="event_by_diversion"),
        ]

    def __str__(self) -> str:
        return f"{self.seq}: {self.summary}"

    @cached_property
    def data(self) -> dict[str, Any]:
        return json.loads(self.payload)

    def digest_as(self, seq: int) -> str:
        """The hash that ties this event's content, under a number, to the event before it."""
        content = [
            self.previous_digest,
            seq,
            self.kind,
            self.occurred_at.astimezone(UTC).isoformat(),
            self.recorded_at.astimezone(UTC).isoformat(),
            self.actor_id,
            self.actor_name,
            self.agency_id,
            self.hospital_id,
            self.diversion_id,
            self.summary,
            self.payload,
        ]
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()
