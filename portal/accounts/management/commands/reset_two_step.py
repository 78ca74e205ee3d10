from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from diversion.directory.models import Person
from diversion.policy.refusal import Refusal
from portal.accounts.second_factor import reset_second_factor


class Command(BaseCommand):
    help = "Remove the authenticator app, passkeys and recovery codes of someone who lost them."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email", help="the address that the person signs in with")

    def handle(self, *args: Any, email: str, **options: Any) -> None:
        person = Person.objects.filter(email=email.strip().lower()).first()
        if person is None:
            raise CommandError(f"No account has the address {email}.")
        try:
            reset_second_factor(person, actor=None)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        self.stdout.write(f"{person} can now sign in without a second step.")
