from django.apps import AppConfig


class BoardConfig(AppConfig):
    name = "diversion.board"

    def ready(self) -> None:
        from diversion.ledger import log

        from .live import bell

        log.recorded.connect(bell.ring)
