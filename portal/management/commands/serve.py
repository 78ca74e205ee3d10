import logging
import socket
from argparse import ArgumentParser
from contextlib import nullcontext
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.db import connection

from portal.celery import app
from portal.operations import readiness, scheduler
from portal.operations.server import Server
from portal.settings.environment import env, is_loopback

logger = logging.getLogger(__name__)


class Command(BaseCommand):
    help = "Serve the portal. Without REDIS_URL, this also keeps the clock and sends reminders."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="default 8000; 0 for any")
        parser.add_argument(
            "--host", default="127.0.0.1", help="the address to listen on; default 127.0.0.1"
        )

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        if not is_loopback(host) and not settings.BASE_URL.startswith("https:"):
            raise CommandError(
                f"To listen on {host}, put a TLS proxy in front and set BASE_URL to its https "
                "address. Without one, passwords would cross the network unencrypted."
            )
        if fault := readiness.fault():
            raise CommandError(fault)
        connection.close()
        with _listen(host, port) as listener:
            address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
            if not env.str("BASE_URL", default=""):
                settings.BASE_URL = address  # Links in mail must lead to this port.
            server = Server()
            with nullcontext() if settings.REDIS_URL else scheduler.running(app):
                self.stdout.write(f"Serving at {address}/ (Ctrl+C stops it)")
                self.stdout.flush()
                server.run([listener])
        logger.info("Stopped")


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if not 0 <= port <= 65535:
        raise CommandError("--port must be a number from 0 to 65535.")
    try:
        return socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        raise CommandError(
            f"Could not listen on port {port}. Choose another with --port. ({error.strerror})"
        ) from None
