from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from diversion.policy.loader import parse_policy
from diversion.rulebook.management.policy_files import read_valid


class Command(BaseCommand):
    help = "Check a policy file and list its mistakes. Loads nothing, and needs no database."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a policy file, in TOML")

    def handle(self, *args: Any, **options: Any) -> None:
        policy = parse_policy(read_valid(options["file"]))
        self.stdout.write(f"{options['file']} is valid: {policy.title} ({policy.id}).")
