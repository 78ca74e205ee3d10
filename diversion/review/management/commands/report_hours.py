from argparse import ArgumentTypeError
from datetime import date
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from diversion.review.hours.reports import hours_table
from diversion.review.hours.tally import Tally
from diversion.review.management.arguments import add_agency_argument, find_agency
from diversion.review.periods import Period
from diversion.review.scope import Scope
from diversion.tables import csv_chunks
from diversion.tables.times import parse_date
from diversion.workflow import clock


def day(text: str) -> date:
    try:
        return parse_date(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


class Command(BaseCommand):
    help = "Print each hospital's hours on diversion, by category, as CSV."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        add_agency_argument(parser)
        for flag, name in (("--from", "first"), ("--to", "last")):
            parser.add_argument(
                flag,
                dest=name,
                type=day,
                required=True,
                metavar="DATE",
                help=f"the {name} day to count, in the agency's time zone",
            )
        parser.add_argument("--by-month", action="store_true", help="a row for each month")

    def handle(
        self, *args: Any, agency: str, first: date, last: date, by_month: bool, **options: Any
    ) -> None:
        if last < first:
            raise CommandError(f"--to {last} is before --from {first}.")
        scope = Scope(find_agency(agency))
        clock.catch_up()
        tally = Tally.of(scope.diversions(), Period(first, last, scope.agency.zone))
        for chunk in csv_chunks(*hours_table(tally, by_month=by_month)):
            self.stdout.write(chunk, ending="")
