from celery import shared_task

from .imports import uploads


@shared_task
def import_uploads() -> None:
    """Check or import each uploaded history file that is waiting. Safe to run twice at once."""
    uploads.work_on_waiting()
