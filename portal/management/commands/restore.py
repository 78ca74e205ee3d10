from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from diversion.ledger.verification import BrokenChain, verify
from portal.operations import readiness
from portal.operations.backups.archive import BackupError
from portal.operations.backups.restoring import restore


class Command(BaseCommand):
    help = "Fill a new database from a backup, upgrade it, and verify its event log."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a file that `backup` wrote")

    def handle(self, *, file: Path, **options: Any) -> None:
        if fault := readiness.connection_fault():
            raise CommandError(fault)
        try:
            manifest = restore(file)
        except BackupError as error:
            raise CommandError(f"{error} Nothing was restored.") from None
        except OSError as error:
            raise CommandError(f"Could not restore {file}: {error.strerror}.") from None
        call_command("setup", verbosity=0)
        try:
            verify(manifest.head)
        except BrokenChain as error:
            raise CommandError(
                f"Restored, but the event log was already broken when it was backed up. {error}"
            ) from None
        taken = f"{timezone.localtime(manifest.taken_at):%Y-%m-%d %H:%M %Z}"
        self.stdout.write(
            f"Restored the backup of {taken}. The log verifies through event {manifest.head.seq}."
        )
