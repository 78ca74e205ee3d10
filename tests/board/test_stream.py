"""The live stream, over real connections to a real server."""

import threading
from contextlib import ExitStack, closing
from datetime import timedelta
from http.client import HTTPConnection

import pytest
import time_machine
from django.conf import settings
from django.contrib.sessions.models import Session
from django.db import OperationalError
from django.test import Client
from django.utils import timezone

from diversion.board import keys, stream
from diversion.board.live import hub, lookout, viewers
from diversion.directory.models import Person
from diversion.policy.criteria import Details
from diversion.workflow import acts
from tests.board.listener import Listener
from tests.board.scenes import ask, divert, saturate, sign_all
from tests.browser.server import serving
from tests.processes.servers import redis_server

pytestmark = pytest.mark.django_db(transaction=True)


def session_of(person):
    client = Client()
    client.force_login(person)
    return client.cookies[settings.SESSION_COOKIE_NAME].value


@pytest.fixture(scope="module")
def server():
    with serving() as running:
        yield running


@pytest.fixture
def connect(server, transactional_db, monkeypatch):
    for name in ("LOOK_SECONDS", "BEAT_SECONDS", "RECHECK_SECONDS"):
        monkeypatch.setattr(hub, name, 0.05)
    with ExitStack() as stack:

        def connect(session="", query="", method="GET"):
            address = server.url.removeprefix("http://")
            connection = stack.enter_context(closing(HTTPConnection(address, timeout=20)))
            cookie = {"Cookie": f"{settings.SESSION_COOKIE_NAME}={session}"}
            connection.request(method, f"/stream{query}", headers=cookie)
            return stack.enter_context(connection.getresponse())

        yield connect
    server.drain()


@pytest.fixture
def listen(connect):
    def listen(person=None, query=""):
        listener = Listener(connect(session_of(person) if person else "", query))
        assert listener.next() == "hello"
        return listener

    return listen


def everything_heard(listener):
    """What comes before the stream ends, heartbeats aside."""
    return list(iter(listener.news, None))


def test_strangers_are_refused(connect):
    assert connect().status == 403
    assert connect("a" * 32).status == 403
    assert connect(query="?key=%ff").status == 403
    assert connect(method="POST").status == 405


def test_a_pending_request_reaches_only_its_hospital_and_agency(listen, mercy, valley, riverside):
    outsiders = [listen(valley.charge_nurse), listen(mercy.viewer)]
    insiders = [listen(mercy.ed_physician), listen(riverside.duty_officer)]
    ask(mercy, "stroke", "equipment_failure")
    assert [listener.news() for listener in insiders] == ["change", "change"]
    stream.shutdown()
    assert [everything_heard(listener) for listener in outsiders] == [[], []]


def test_a_diversion_reaches_neighbors_and_no_farther(listen, mercy, desert, bayside):
    request = ask(mercy, "stroke", "equipment_failure")
    neighbor, stranger = listen(desert.viewer), listen(bayside.charge_nurse)
    sign_all(mercy, request)
    assert neighbor.news() == "change"
    stream.shutdown()
    assert everything_heard(stranger) == []


def test_a_provider_hears_of_its_own_request(listen, angel, los_angeles):
    supervisor = los_angeles.provider_supervisor
    listener = listen(supervisor)
    details = Details(reason="offload_delay", answers={"waits": [40, 50, 60]})
    acts.request(angel.hospital, "provider_ed", details, actor=supervisor)
    assert listener.news() == "change"


def test_an_expiry_is_announced_with_no_worker(listen, angel):
    with time_machine.travel(timezone.now() - timedelta(minutes=119)) as traveler:
        diversion = saturate(angel)
        traveler.shift(timedelta(minutes=119))
        listener = listen(angel.viewer)
        traveler.shift(timedelta(minutes=1))
        assert listener.news() == "change"
    diversion.refresh_from_db()
    assert diversion.state == "expired"


def new_password(person):
    person.set_password("something else entirely")
    person.save()


@pytest.mark.parametrize(
    "lose_access",
    [
        lambda person: Person.objects.filter(pk=person.pk).update(is_active=False),
        lambda person: Session.objects.update(expire_date=timezone.now()),
        new_password,
    ],
    ids=["deactivated", "timed out", "new password"],
)
def test_an_open_stream_ends_with_its_access(listen, mercy, lose_access):
    listener = listen(mercy.viewer)
    lose_access(mercy.viewer)
    assert everything_heard(listener) == ["denied"]


def test_a_display_hears_its_board_until_it_is_revoked(listen, mercy, riverside):
    manager = mercy.hospital_manager
    display, secret = keys.issue_display(mercy.hospital, "Wall", riverside.agency, actor=manager)
    listener = listen(query=f"?key={secret}")
    divert(mercy)
    assert listener.news() == "change"
    keys.revoke(display, actor=manager)
    assert everything_heard(listener) == ["denied"]


def test_heartbeats_stop_when_the_database_cannot_be_read(listen, mercy, monkeypatch):
    listener = listen(mercy.viewer)
    assert listener.next() == "beat"

    def fail(self):
        raise OperationalError

    monkeypatch.setattr(lookout.Lookout, "look", fail)
    assert everything_heard(listener) == []


def test_redis_alone_carries_a_change(listen, mercy, settings, monkeypatch, tmp_path):
    # As if the writer were another process, and nothing else made this one look.
    monkeypatch.setattr(hub.Hub, "_wake_from_any_thread", lambda self: None)
    for name in ("LOOK_SECONDS", "BEAT_SECONDS", "RECHECK_SECONDS"):
        monkeypatch.setattr(hub, name, 600)
    with redis_server(tmp_path) as redis:
        settings.REDIS_URL = redis.url
        listener = listen(mercy.viewer)
        divert(mercy)
        assert listener.news() == "change"


def test_changes_still_arrive_when_redis_is_down(listen, mercy, settings, tmp_path):
    settings.REDIS_URL = f"unix://{tmp_path}/absent.sock"
    listener = listen(mercy.viewer)
    divert(mercy)
    assert listener.news() == "change"


def test_a_stream_holds_no_thread(listen, mercy):
    listen(mercy.viewer)
    threads = threading.active_count()
    for _ in range(25):
        listen(mercy.viewer)
    assert stream.open_streams() == 26
    assert threading.active_count() <= threads


def test_access_is_checked_for_a_crowd_in_a_few_queries(mercy, django_assert_num_queries):
    people = [mercy.viewer, mercy.charge_nurse, mercy.administrator]
    credentials = [viewers.Credential(session_of(person)) for person in people * 3]
    viewers.identify(credentials)
    with django_assert_num_queries(4):
        assert len(viewers.identify(credentials)) == 9
