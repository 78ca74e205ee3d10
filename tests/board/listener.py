"""Reads the live stream as a browser would."""

import time


class Listener:
    def __init__(self, response):
        self.response = response

    def next(self):
        """The next event's name, or None once the stream has ended."""
        while line := self.response.readline():
            if line.startswith(b"event: "):
                return line[7:].strip().decode()
        return None

    def news(self):
        """The next event that is not a heartbeat."""
        deadline = time.monotonic() + 20
        while (name := self.next()) == "beat":
            assert time.monotonic() < deadline, "nothing but heartbeats"
        return name
