import json
import signal
import socket
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
import requests

from portal.operations.bodies import MAX_BYTES
from tests import cast
from tests.processes import Stack, Visitor, eventually

TOKEN = "made-up-metrics-token"

pytestmark = pytest.mark.processes


def hire_a_duty_officer():
    return cast.staffed_agency("riverside").duty_officer.email


def connect(web, header):
    """Begin to post a form."""
    connection = socket.create_connection(("127.0.0.1", urlsplit(web.url).port), timeout=30)
    connection.sendall(
        f"POST /accounts/login/ HTTP/1.1\r\nHost: localhost\r\n{header}\r\n\r\n".encode()
    )
    return connection


def status(connection):
    with connection:
        return int(connection.recv(100).split()[1])


def test_one_process_does_it_all_and_stops_gracefully(tmp_path):
    with Stack(tmp_path, embedded=True, METRICS_TOKEN=TOKEN) as stack, ExitStack() as held:
        stack.run("setup")
        email = stack.call(hire_a_duty_officer)
        web = stack.web()
        eventually(lambda: requests.get(f"{web.url}/health/reminders").ok, "a sweep")
        taken = stack.run("serve", "--port", urlsplit(web.url).port, check=False)
        assert "Choose another with --port" in taken.stderr

        assert status(connect(web, f"Content-Length: {MAX_BYTES + 1}")) == 413
        assert status(connect(web, "Transfer-Encoding: chunked")) == 411
        assert status(connect(web, "Content-Type: text/plain; charset*=unknown''%ff")) == 400

        # More unfinished forms than there are threads hold up nobody else.
        slow = [held.enter_context(connect(web, "Content-Length: 3")) for _ in range(20)]
        officer = Visitor(web.url).sign_in(email, cast.PASSWORD)
        stream = officer.session.get(f"{web.url}/stream", stream=True, timeout=30)
        metrics = requests.get(f"{web.url}/metrics", headers={"Authorization": f"Bearer {TOKEN}"})
        assert "diversion_open_streams 1.0" in metrics.text

        web.signal(signal.SIGTERM)
        assert "event: hello" in stream.text  # Read to its end, which a broken stream never has.
        for connection in slow:
            connection.sendall(b"a=b")
            assert status(connection) == 403  # A real answer: the form had no CSRF token.
        assert web.wait() == 0

    lines = [json.loads(line) for line in web.log.splitlines() if not line.startswith("Serving")]
    assert lines[-1]["message"] == "Stopped"
    assert [line for line in lines if "exception" in line] == []
    for secret in (cast.PASSWORD, TOKEN, officer.session.cookies["sessionid"]):
        assert secret not in web.log
