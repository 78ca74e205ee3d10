from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from diversion.policy.refusal import Refusal
from diversion.rulebook.management.policy_files import read_valid
from diversion.rulebook.versions import load_policy


class Command(BaseCommand):
    help = "Put a policy file in force from its effective date, adding its agency if it is new."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a policy file, in TOML")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            version = load_policy(read_valid(options["file"]), actor=None)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        start = version.effective_at.astimezone(version.agency.zone)
        self.stdout.write(f"{version.agency.slug}: {version}, in force from {start:%F %H:%M %Z}.")
        if version.policy.unverified:
            self.stderr.write("This file is marked unverified. Check it against the agency's text.")
