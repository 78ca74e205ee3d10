from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser

from portal.rehearsal.runner import rehearse


class Command(BaseCommand):
    help = "Try scenarios against a policy, on a throwaway database and a simulated clock."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="a scenario file")

    def handle(self, *args: Any, files: list[Path], **options: Any) -> None:
        if settings.SETTINGS_MODULE != "portal.settings.rehearsal":
            raise CommandError(
                "Run it as `diversion-portal rehearse`, which keeps it off real data."
            )
        call_command("migrate", verbosity=0)
        passed = failed = 0
        for path in files:
            for outcome in rehearse(path):
                if outcome.failure:
                    failed += 1
                    self.stdout.write(f"{outcome.scenario}: {outcome.failure}")
                else:
                    passed += 1
        self.stdout.write(f"{passed} passed, {failed} failed")
        if failed:
            raise SystemExit(1)
