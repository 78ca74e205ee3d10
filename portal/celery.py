"""The Celery application: `celery --app portal worker`, and `celery --app portal beat`."""

import os

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

app = Celery("portal")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.setup_logging.connect
def keep_the_portals_logging(**_: object) -> None:
    """With a receiver here, Celery leaves the LOGGING setting alone."""
