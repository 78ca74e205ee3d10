"""A change made in one process shows in another, on PostgreSQL and Redis."""

from types import SimpleNamespace
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from diversion.board import keys
from tests import cast
from tests.board.listener import Listener
from tests.board.scenes import bearer, divert
from tests.processes.stack import Stack

pytestmark = pytest.mark.processes


def set_the_scene():
    agency = cast.staffed_agency("riverside").agency
    staff = cast.staffed_hospital(agency, "Imaginary Mercy Hospital", ["stroke_primary"])
    manager = staff.hospital_manager
    _, key = keys.issue_display(staff.hospital, "Wall", agency, actor=manager)
    return SimpleNamespace(staff=staff, key=key, headers=bearer(staff.hospital, manager))


def test_a_web_process_never_serves_a_status_that_another_has_changed(tmp_path):
    fetch = build_opener(ProxyHandler({})).open
    with Stack(tmp_path) as stack:
        stack.run("setup")
        scene = stack.call(set_the_scene)
        stack.web()

        def status():
            with fetch(Request(f"{stack.url}/api/v1/status", headers=scene.headers)) as response:
                return response.read().decode()

        with fetch(f"{stack.url}/stream?key={scene.key}", timeout=60) as response:
            listener = Listener(response)
            assert listener.next() == "hello"
            assert '"stroke":"open"' in status()
            stack.call(divert, scene.staff)
            assert '"stroke":"diverting"' in status()
            assert listener.news() == "change"
