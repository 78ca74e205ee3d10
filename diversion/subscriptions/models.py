from django.db import models

from diversion.directory.models import Agency, Person


class Subscription(models.Model):
    """A person's wish to hear of changes under one topic of an agency's board."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="+")
    agency = models.ForeignKey(Agency, models.CASCADE, related_name="+")
    topic = models.CharField(max_length=100)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["topic", "agency", "person"], name="subscribed_once")
        ]

    def __str__(self) -> str:
        return f"{self.person} follows {self.topic}"
