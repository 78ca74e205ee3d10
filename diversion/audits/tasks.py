from celery import shared_task

from .compliance.summary import send_summaries


@shared_task
def send_monthly_summaries() -> None:
    """Send each summary that is owed. Safe to run often, and twice at once."""
    send_summaries()
