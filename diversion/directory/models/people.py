from functools import cached_property
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import connection, models
from django.db.models.functions import Lower
from django.utils import timezone
from simple_history.models import HistoricalRecords

from diversion.directory.access import Access, Holding
from diversion.policy.vocabulary import Role

from .organizations import Organization

# What is written around a name without being part of it.
NAME_TRIMMINGS = frozenset(
    {
        "dr",
        "mr",
        "mrs",
        "ms",
        "jr",
        "sr",
        "ii",
        "iii",
        "md",
        "rn",
        "bsn",
        "msn",
        "micn",
        "np",
        "phd",
    }
)

# Every page and every act runs this, and the ORM would take far longer to build it than to run it.
_HOLDINGS = """
    SELECT held.role, held.organization_id,
        COALESCE(hospital.agency_id, provider.agency_id, held.organization_id), held.title
    FROM directory_grant AS held
    JOIN directory_person AS person ON person.id = held.person_id AND person.is_active
    LEFT JOIN directory_hospital AS hospital ON hospital.organization_id = held.organization_id
    LEFT JOIN directory_provider AS provider ON provider.organization_id = held.organization_id
    WHERE held.person_id = %s
    ORDER BY held.id
"""


def initials_of(name: str) -> str:
    """The first letters of a name's first and last words."""
    words = [word for word in name.split(",")[0].split() if word[0].isalpha()]
    words = [word for word in words if word.replace(".", "").lower() not in NAME_TRIMMINGS] or words
    return "".join(word[0] for word in words[:1] + words[1:][-1:]).upper()


class PersonManager(BaseUserManager["Person"]):
    def create_user(
        self, email: str, name: str, password: str | None = None, **fields: Any
    ) -> "Person":
        fields.setdefault("initials", initials_of(name))
        person = self.model(email=email.strip().lower(), name=name, **fields)
        person.set_password(password)
        person.save()
        return person

    def create_superuser(self, email: str, name: str, password: str | None = None) -> "Person":
        return self.create_user(email, name, password, is_operator=True)

    def get_by_natural_key(self, email: str | None) -> "Person":
        return self.get(email=(email or "").lower())


class Person(AbstractBaseUser):
    email = models.EmailField(unique=True)
    name = models.CharField(max_length=200)
    initials = models.CharField(max_length=6)
    phone = models.CharField(max_length=40, blank=True)
    is_active = models.BooleanField(default=True)
    # Runs the installation: sets up organizations and their people, and signs nothing.
    is_operator = models.BooleanField(default=False)

    objects: ClassVar[PersonManager] = PersonManager()
    history = HistoricalRecords(excluded_fields=["password", "last_login"])

    USERNAME_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(Lower("email"), name="one_person_per_email")]

    def __str__(self) -> str:
        return self.name

    @property
    def is_invited(self) -> bool:
        """Whether the account still waits for its owner to take it up."""
        return self.last_login is None and not self.has_usable_password()

    @cached_property
    def access(self) -> Access:
        """This person's roles, read once for each request. A write calls `read_access`."""
        return self.read_access()

    def read_access(self) -> Access:
        with connection.cursor() as cursor:
            cursor.execute(_HOLDINGS, [self.pk])
            rows = cursor.fetchall()
        return Access(tuple(Holding(Role(role), *rest) for role, *rest in rows))


class Grant(models.Model):
    """A role that a person holds at an organization."""

    person = models.ForeignKey(Person, models.PROTECT, related_name="grants")
    organization = models.ForeignKey(Organization, models.PROTECT, related_name="grants")
    role = models.CharField(max_length=30, choices=Role.choices())
    title = models.CharField(max_length=200, blank=True)
    on_shift_until = models.DateTimeField(null=True, blank=True)

    history = HistoricalRecords()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["organization", "role", "person"], name="role_once")
        ]

    def __str__(self) -> str:
        return f"{self.person}, {self.get_role_display()} at {self.organization}"

    @property
    def is_on_shift(self) -> bool:
        return self.on_shift_until is not None and self.on_shift_until > timezone.now()
