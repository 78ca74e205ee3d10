from celery import shared_task

from . import clock


@shared_task(ignore_result=True)
def sweep() -> None:
    """Safe to run twice, or not at all: pages and acts run the clock too."""
    clock.catch_up()
