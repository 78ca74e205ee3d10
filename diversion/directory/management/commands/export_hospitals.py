from typing import Any

from django.core.management.base import BaseCommand

from diversion.directory.models import Agency
from diversion.directory.rosters.export import export_hospitals


class Command(BaseCommand):
    help = "Print the active hospitals as CSV, in a form that import_hospitals reads back."
    requires_system_checks = ()

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(export_hospitals(Agency.objects.all(), actor=None), ending="")
