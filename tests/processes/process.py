"""A child process that a test can stop, kill and start again."""

import os
import signal
import socket
import subprocess
import time
from contextlib import suppress

PATIENCE_SECONDS = 90


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def eventually(condition, what, seconds=PATIENCE_SECONDS):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(0.1)
    return value


class Process:
    def __init__(self, command, log_path, *, ready=lambda: True, url="", **options):
        self.command = [str(part) for part in command]
        self.log_path = log_path
        self.url = url
        self._ready = ready
        self._options = options
        self._child = None

    @property
    def pid(self):
        return self._child.pid

    @property
    def running(self):
        return self._child is not None and self._child.poll() is None

    @property
    def log(self):
        """All that it has printed, over all of its starts."""
        return self.log_path.read_text(errors="replace")

    def start(self, *, wait=True):
        assert not self.running, f"{self.log_path.stem} is running already"
        with self.log_path.open("ab") as log:
            self._child = subprocess.Popen(
                self.command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
                **self._options,
            )
        return self.wait_until_ready() if wait else self

    def wait_until_ready(self, seconds=PATIENCE_SECONDS):
        what = f"{self.log_path.stem} to start"
        eventually(lambda: not self.running or self._ready(), what, seconds)
        if not self.running:
            raise ChildProcessError(f"{self.log_path.stem} did not start:\n{self.log[-4000:]}")
        return self

    def stop(self, how=signal.SIGTERM):
        """Ask it to stop, as systemd and Docker do. Returns its exit status."""
        self.signal(how)
        return self.wait()

    def signal(self, number):
        self._child.send_signal(number)

    def wait(self):
        return self._child.wait(PATIENCE_SECONDS)

    def kill(self):
        if self.running:
            with suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)
            self._child.wait()
