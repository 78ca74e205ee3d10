from diversion.directory.management.importing import ImportCommand
from diversion.directory.rosters.outcome import Outcome
from diversion.directory.rosters.staff import import_staff


class Command(ImportCommand):
    help = "Invite people and give them roles, from a table of name, email, role and organization."
    requires_system_checks = ()

    def load(self, file: str, *, dry_run: bool) -> Outcome:
        return import_staff(file, actor=None, dry_run=dry_run)
