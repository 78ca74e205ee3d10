from diversion.directory.management.importing import ImportCommand
from diversion.directory.rosters.hospitals import import_hospitals
from diversion.directory.rosters.outcome import Outcome


class Command(ImportCommand):
    help = "Add and update hospitals from the state's facility listing, or from a typed roster."
    requires_system_checks = ()

    def load(self, file: str, *, dry_run: bool) -> Outcome:
        return import_hospitals(file, actor=None, dry_run=dry_run)
