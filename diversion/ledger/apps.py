from django.apps import AppConfig
from django.db.models.signals import post_migrate

from . import triggers


class LedgerConfig(AppConfig):
    name = "diversion.ledger"

    def ready(self) -> None:
        # Not in a migration: SQLite alters a table by rebuilding it, and drops its triggers.
        post_migrate.connect(triggers.install, sender=self)
