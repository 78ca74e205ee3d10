"""Couriers carry the outbox to its channels.

They are threads of whichever process sweeps, not tasks of their own: a mail server that hangs then
takes none of the worker's slots, so it can't delay the next sweep or another channel.
"""

import atexit
import logging
import threading
import time
from collections.abc import Callable
from contextlib import closing
from functools import partial

from django.db import InterfaceError, OperationalError, connection

from . import outbox, watchdog
from .channels import transport_for
from .channels.base import Failure, Transport
from .models import Channel, Delivery

logger = logging.getLogger(__name__)

COURIERS_IN_A_LANE = 4
# Seconds between tries at recording a result while the database is away.
_PAUSES = (0, 0.5, 1, 2, 4, 8, 15, 30)

_threads: list[threading.Thread] = []
_threads_lock = threading.Lock()
_recalled = threading.Event()


def carry(lane: str) -> None:
    """Send all that is due in a lane, in this thread."""
    was_down = None
    with closing(transport_for(lane)) as transport:
        for delivery in outbox.claims(lane):
            if failure := _send(transport, delivery):
                logger.warning("Delivery %s by %s failed: %s", delivery.pk, lane, failure.reason)
                _persist(partial(outbox.mark_failed, delivery, failure))
            else:
                _persist(partial(outbox.mark_sent, delivery))
            is_down = failure is not None and failure.outage
            if lane == Channel.EMAIL and is_down != was_down:
                watchdog.note_mail_server(down=is_down)
            was_down = is_down
            if _recalled.is_set():
                return


def _send(transport: Transport, delivery: Delivery) -> Failure | None:
    try:
        transport.send(delivery)
    except Failure as failure:
        return failure
    except Exception as error:
        # One message that breaks a library must not end the lane.
        logger.exception("Delivery %s could not be sent", delivery.pk)
        return Failure(f"An error in the portal ({type(error).__name__})")
    return None


def _persist(mark: Callable[[], None]) -> None:
    """Outlast a dropped database connection: a send that is not marked will be repeated."""
    for pause in _PAUSES:
        try:
            return mark()
        except (InterfaceError, OperationalError):
            connection.close()
            time.sleep(pause)
    return mark()


def dispatch(lane: str) -> None:
    """Add a courier to a lane. Work that is still due means a backlog, or one that is stuck."""
    name = f"courier {lane}"
    with _threads_lock:
        _threads[:] = [thread for thread in _threads if thread.is_alive()]
        if sum(thread.name == name for thread in _threads) < COURIERS_IN_A_LANE:
            thread = threading.Thread(target=_run, args=[lane], name=name, daemon=True)
            thread.start()
            _threads.append(thread)


def _run(lane: str) -> None:
    try:
        carry(lane)
    except Exception:
        logger.exception("A courier for %s stopped; the next sweep starts another", lane)
    finally:
        connection.close()


@atexit.register
def recall() -> None:
    """Let this process's couriers mark what they are sending, and wait for them to end."""
    with _threads_lock:
        _recalled.set()
        for thread in _threads:
            thread.join()
        _recalled.clear()
