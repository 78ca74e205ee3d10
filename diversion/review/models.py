from django.db import models
from django.db.models import Q
from django.urls import reverse

from diversion.directory.models import Agency, Person, Upload
from diversion.policy.vocabulary import Term
from diversion.workflow.models import Source


class Stage(Term):
    CHECKING = "checking", "Checking the file"
    PREVIEWED = "previewed", "Waiting for you"
    CONFIRMED = "confirmed", "Reading the file"
    WRITING = "writing", "Saving the rows"
    DONE = "done", "Imported"
    FAILED = "failed", "Not imported"


class HistoryImport(models.Model):
    """One file of past diversions on its way in, from the upload page or the command."""

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, "+", null=True)
    upload = models.ForeignKey(Upload, models.SET_NULL, "+", null=True)
    file_name = models.CharField(max_length=255)
    created_at = models.DateTimeField()
    stage = models.CharField(max_length=10, choices=Stage.choices())
    # What the person said about the file, and what reading it that way found.
    choices = models.JSONField(default=dict)
    findings = models.JSONField(default=dict)
    failure = models.TextField(blank=True)

    rows_done = models.PositiveIntegerField(default=0)
    rows_expected = models.PositiveIntegerField(default=0)
    rows_added = models.PositiveIntegerField(default=0)
    # When the process at work on it last showed life; empty while none is.
    heartbeat_at = models.DateTimeField(null=True)
    # While set, the agency's imported diversions with a higher id are not yet on record.
    hides_after = models.BigIntegerField(null=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["agency"],
                condition=Q(hides_after__isnull=False),
                name="one_import_at_a_time",
            )
        ]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("review:import_detail", args=[self.pk])

    @property
    def is_under_way(self) -> bool:
        return self.stage in (Stage.CHECKING, Stage.CONFIRMED, Stage.WRITING)

    def hidden_rows(self) -> Q:
        return Q(agency=self.agency_id, source=Source.IMPORT, pk__gt=self.hides_after)
