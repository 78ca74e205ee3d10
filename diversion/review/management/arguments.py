"""What the commands here read from their command lines."""

from django.core.management.base import CommandError, CommandParser

from diversion.directory.models import Agency


def add_agency_argument(parser: CommandParser) -> None:
    parser.add_argument("--agency", required=True, metavar="ID", help="the id in its policy file")


def find_agency(slug: str) -> Agency:
    agencies = {agency.slug: agency for agency in Agency.objects.order_by("slug")}
    if agency := agencies.get(slug.strip().lower()):
        return agency
    known = f"Choose from: {', '.join(agencies)}." if agencies else "Run setup first."
    raise CommandError(f"There is no agency {slug!r}. {known}")
