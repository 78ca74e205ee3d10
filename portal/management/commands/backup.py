from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from portal.operations.backups.archive import BackupError
from portal.operations.backups.writing import back_up


class Command(BaseCommand):
    help = "Write the whole portal, attachments included, to one file. Safe while it is running."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="where to write; an older backup is replaced")

    def handle(self, *, file: Path, **options: Any) -> None:
        try:
            manifest = back_up(file)
        except BackupError as error:
            raise CommandError(error) from None
        except OSError as error:
            raise CommandError(f"Could not write {file}: {error.strerror}.") from None
        self.stdout.write(f"Backed up to {file}, through event {manifest.head.seq}.")
        if not manifest.generated_key:
            self.stderr.write("SECRET_KEY is not in the backup. Keep it: restore will need it.")
