from django.apps import AppConfig


class OperationsConfig(AppConfig):
    name = "portal.operations"

    def ready(self) -> None:
        from portal.celery import app

        # Celery's current app belongs to one thread; tasks in all the others use the default.
        app.set_default()
