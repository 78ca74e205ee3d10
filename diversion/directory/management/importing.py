"""What the import commands share."""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from diversion.directory.rosters.outcome import Outcome
from diversion.tables import TableError


class ImportCommand(BaseCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="a CSV or Excel (.xlsx) file")
        parser.add_argument(
            "--dry-run", action="store_true", help="show what would change, and change nothing"
        )

    def load(self, file: str, *, dry_run: bool) -> Outcome:
        raise NotImplementedError

    def handle(self, *args: Any, file: str, dry_run: bool, **options: Any) -> None:
        try:
            outcome = self.load(file, dry_run=dry_run)
        except TableError as error:
            raise CommandError(str(error)) from error
        for change in outcome.changes:
            self.stdout.write(str(change))
        self.stdout.write(outcome.summary)
        for note in outcome.notes:
            self.stderr.write(note, self.style.WARNING)
        if dry_run:
            self.stderr.write("This was a dry run: nothing was changed.", self.style.WARNING)
