from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError

from diversion.directory.models import Agency, Person
from diversion.rulebook import versions
from portal.operations import readiness


class Command(BaseCommand):
    help = "Create or upgrade the database, and load the agencies' policies. Safe to repeat."
    requires_system_checks = ()

    def handle(self, *, verbosity: int, **options: Any) -> None:
        if fault := readiness.connection_fault():
            raise CommandError(fault)
        call_command("migrate", interactive=False, verbosity=max(0, verbosity - 1))
        versions.load_shipped()
        if verbosity:
            agencies = ", ".join(Agency.objects.order_by("slug").values_list("slug", flat=True))
            self.stdout.write(f"The database is up to date. Agencies: {agencies}.")
            if not Person.objects.exists():
                self.stdout.write("Next, make the first account: diversion-portal createsuperuser")
