"""An SMTP server that keeps only when each subject arrived."""

import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from aiosmtpd.controller import Controller

from tests.processes import free_port

_SUBJECT = re.compile(rb"^Subject: (.*)\r$", re.MULTILINE)


class Mailbox:
    def __init__(self) -> None:
        self.port = free_port()
        self.arrivals: dict[str, float] = {}

    async def handle_DATA(self, server: Any, session: Any, envelope: Any) -> str:  # noqa: N802
        if subject := _SUBJECT.search(envelope.content):
            self.arrivals.setdefault(subject[1].decode(), time.time())
        return "250 OK"


@contextmanager
def listening() -> Iterator[Mailbox]:
    mailbox = Mailbox()
    controller = Controller(mailbox, "127.0.0.1", mailbox.port, ready_timeout=30)
    controller.start()
    try:
        yield mailbox
    finally:
        controller.stop()
