import re
from argparse import ArgumentTypeError
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from diversion.ledger.log import Head
from diversion.ledger.verification import BrokenChain, verify


def printed_head(text: str) -> Head:
    # A digest copied from a printed page may come with a line break in it.
    match = re.fullmatch(r"([0-9]{1,18}):([0-9a-f]{16,64})", "".join(text.lower().split()))
    if not match:
        raise ArgumentTypeError(
            "give the event's number, a colon, and at least 16 characters of its digest"
        )
    return Head(int(match[1]), match[2])


class Command(BaseCommand):
    help = "Check the event log's hash chain, and name the first event that was tampered with."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--head",
            type=printed_head,
            metavar="NUMBER:DIGEST",
            help="a head printed earlier, which the log must still hold",
        )

    def handle(self, *args: Any, head: Head | None, **options: Any) -> None:
        try:
            latest = verify(head)
        except BrokenChain as error:
            raise CommandError(f"The event log is not intact. {error}") from None
        if latest.seq:
            self.stdout.write(f"The event log is intact. Events: {latest.seq}. Head: {latest}")
        else:
            self.stdout.write("The event log is empty.")
