from celery import shared_task
from celery.signals import worker_process_shutdown, worker_shutdown

from . import couriers
from .sweep import sweep as sweep_once


@shared_task(ignore_result=True)
def sweep() -> None:
    sweep_once()


@worker_shutdown.connect
@worker_process_shutdown.connect
def recall_couriers(**_: object) -> None:
    # A worker's child processes end without running atexit.
    couriers.recall()
