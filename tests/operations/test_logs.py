import io
import json
import logging

import pytest
from django.contrib.auth.decorators import login_not_required
from django.test import Client
from django.urls import include, path

from portal.operations.logs import JsonFormatter

TOKEN = "s3cr3t-t0k3n"


@login_not_required
def broken(request, key):
    logging.getLogger("diversion.example").warning("About to fail")
    raise ValueError(f"Could not serve {request.get_full_path()}")


urlpatterns = [path("broken/<key>/", broken), path("", include("portal.urls"))]
pytestmark = [pytest.mark.urls(__name__), pytest.mark.django_db]


@pytest.fixture
def written(caplog):
    caplog.set_level(logging.INFO, "portal")
    stream = io.StringIO()
    handler = logging.StreamHandler(stream)
    handler.setFormatter(JsonFormatter())
    logging.root.addHandler(handler)
    yield lambda: [json.loads(line) for line in stream.getvalue().splitlines()]
    logging.root.removeHandler(handler)


def test_every_line_about_a_request_carries_the_id_that_its_answer_does(written):
    response = Client(raise_request_exception=False).get(f"/broken/{TOKEN}/?key={TOKEN}")
    warning, failure, request = written()
    assert {line["request_id"] for line in written()} == {response["X-Request-ID"]}
    assert warning["message"] == "About to fail"
    assert "ValueError" in failure["exception"]
    assert (request["route"], request["status"]) == ("/broken/<key>/", 500)
    assert TOKEN not in str(written())


def test_a_refused_request_leaves_its_token_out_too(written):
    client = Client(enforce_csrf_checks=True)
    assert client.post(f"/broken/{TOKEN}/").status_code == 403
    assert client.get(f"/mistyped/{TOKEN}/").status_code == 404
    assert [line["status"] for line in written() if "status" in line] == [403, 404]
    assert TOKEN not in str(written())


def test_the_line_says_who_asked(written, client, mercy):
    client.force_login(mercy.charge_nurse)
    client.get("/", follow=True)
    assert written()[-1]["person"] == mercy.charge_nurse.pk


def test_a_proxys_id_is_kept_only_if_it_is_plain(client):
    for offered, kept in [("from-the-proxy-1", True), ('"}{ forged', False), ("x" * 65, False)]:
        response = client.get("/health/live", headers={"X-Request-ID": offered})
        assert (response["X-Request-ID"] == offered) is kept


@pytest.mark.parametrize(
    "message",
    [
        f"Lost redis://:{TOKEN}@127.0.0.1:6379/0",
        f"404 for https://chat.example/hooks/{TOKEN}",
        f"Max retries exceeded with url: /hooks/{TOKEN} (refused)",
        f"Authorization: Bearer {TOKEN}",
        f"host=db password={TOKEN} user=portal",
    ],
)
def test_a_librarys_message_loses_its_secret(written, message):
    logging.getLogger("some.library").error(message)
    assert "[hidden]" in written()[0]["message"]
    assert TOKEN not in str(written())


def test_the_portals_own_secrets_are_hidden_wherever_they_stand(written, settings):
    settings.EMAIL_HOST_PASSWORD = TOKEN
    logging.getLogger("some.library").error("%s and %s", settings.SECRET_KEY, TOKEN)
    assert written()[0]["message"] == "[hidden] and [hidden]"
