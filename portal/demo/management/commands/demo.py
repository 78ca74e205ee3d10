import shutil
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser

from portal.demo import mail
from portal.demo.populate import populate


class Command(BaseCommand):
    help = "Serve a portal of made-up hospitals on this machine, from a folder of its own."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="default 8000; 0 for any")
        parser.add_argument("--reset", action="store_true", help="forget what visitors did")

    def handle(self, *, port: int, reset: bool, **options: Any) -> None:
        if not settings.DEMO:
            raise CommandError("Run it as `diversion-portal demo`, which keeps it off real data.")
        if reset:
            shutil.rmtree(mail.folder(), ignore_errors=True)
            for path in settings.DIVERSION_HOME.glob("*.sqlite3*"):
                path.unlink()
        self.stderr.write("Preparing the demo. The first start takes about half a minute.", str)
        call_command("migrate", interactive=False, verbosity=0)
        populate()
        call_command("setup", verbosity=0)
        call_command("serve", port=port)
