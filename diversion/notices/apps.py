from django.apps import AppConfig


class NoticesConfig(AppConfig):
    name = "diversion.notices"

    def ready(self) -> None:
        from notifications.api import letter_delivered, letter_failed

        from . import mailing

        letter_delivered.connect(mailing.on_delivered)
        letter_failed.connect(mailing.on_failed)
