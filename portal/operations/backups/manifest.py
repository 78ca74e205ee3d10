"""What a backup says about itself."""

from datetime import datetime

from django.db.migrations.loader import MigrationLoader
from django.db.models import Model
from django.utils.crypto import salted_hmac
from pydantic import BaseModel

from diversion.ledger.log import Head

from .archive import BackupError


class Manifest(BaseModel):
    taken_at: datetime
    migrations: list[tuple[str, str]]
    head: Head
    key_fingerprint: str
    # Only a key that the portal made, which nobody else would have thought to keep.
    generated_key: str | None

    def tables(self) -> dict[str, type[Model]]:
        """The models as they were at these migrations, by table, whatever they have become."""
        loader = MigrationLoader(None)
        squashed = {old for new in loader.replacements.values() for old in new.replaces}
        if unknown := sorted(set(self.migrations) - loader.graph.nodes.keys() - squashed):
            raise BackupError(
                f"A newer version of the portal wrote this data ({'.'.join(unknown[0])}). "
                "Install that version or a later one."
            )
        nodes = [key for key in self.migrations if key in loader.graph.nodes]
        models = loader.project_state(nodes).apps.get_models(include_auto_created=True)
        return {
            model._meta.db_table: model
            for model in models
            if model._meta.managed and not model._meta.proxy
        }


def fingerprint(key: str) -> str:
    return salted_hmac("backup", "", secret=key, algorithm="sha256").hexdigest()
