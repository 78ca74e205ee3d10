"""The Celery application: `celery --app portal worker`, and `celery --app portal beat`."""

import os
import sys

from celery import Celery, signals
from django.conf import settings

from portal.operations import readiness

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
readiness.load_settings()

app = Celery("portal")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.setup_logging.connect
def keep_the_portals_logging(**_: object) -> None:
    """With a receiver here, Celery leaves the LOGGING setting alone."""


@signals.beat_init.connect
@signals.celeryd_init.connect
def insist_on_a_broker(**_: object) -> None:
    """Otherwise a worker would start, look well, and never be given a task."""
    if not settings.REDIS_URL:
        sys.exit("REDIS_URL must be set for a worker or beat. Without it, `serve` does their work.")
