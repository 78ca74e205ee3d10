import json
from datetime import timedelta

import pytest

from diversion.workflow import acts
from tests.board.scenes import SECRET_NOTE, ask, bearer, divert, saturate, sign_all, soup, words


@pytest.fixture
def get(client, token):
    return lambda route, **query: client.get(f"/api/v1/{route}", query, headers=token)


def test_status_covers_the_agency_and_its_neighbors(clock, get, mercy, desert, bayside):
    diversion = divert(mercy)
    response = get("status")
    icema, riverside = response.json()["agencies"]
    assert (icema["id"], riverside["id"]) == ("icema", "riverside")
    [hospital] = riverside["hospitals"]
    assert (hospital["status"]["stroke"], hospital["status"]["trauma"]) == ("diverting", "open")
    assert hospital["diversions"] == [
        {
            "id": diversion.pk,
            "category": "stroke",
            "status": "diverting",
            "reason": "equipment_failure",
            "reason_name": diversion.reason_name,
            "since": "2026-06-01T16:00:00Z",
            "expires_at": None,
            "confirmed_at": None,
        }
    ]
    assert get("status", agency="icema").json()["agencies"] == [icema]
    assert get("status", agency="alameda").json() == get("status", agency="nowhere").json()


def test_the_etag_changes_with_the_status_and_with_nothing_else(clock, client, angel):
    headers = bearer(angel.hospital, angel.hospital_manager)

    def changed():
        response = client.get("/api/v1/status", headers=headers)
        headers["If-None-Match"] = response["ETag"]
        return {200: True, 304: False}[response.status_code]

    assert (changed(), changed()) == (True, False)
    ask(angel, "ct", "scanner_down")
    assert not changed()
    saturate(angel)
    assert changed()
    clock.shift(timedelta(hours=2))
    assert changed()


def test_status_costs_two_queries(get, mercy, django_assert_num_queries):
    divert(mercy)
    get("status")
    with django_assert_num_queries(2):
        get("status")


def test_events_follow_a_cursor_and_tell_only_of_the_board(get, valley, bayside):
    start = get("events").json()
    assert start["events"] == []
    request = ask(valley, "stroke", "equipment_failure")
    divert(bayside, "ct", "scanner_down")
    assert get("events", cursor=start["cursor"]).json()["events"] == []

    acts.end(sign_all(valley, request), actor=valley.charge_nurse, note='"public": true')
    first = get("events", cursor=start["cursor"], limit=1).json()
    second = get("events", cursor=first["cursor"], limit=1).json()
    assert (first["more"], second["more"]) == (True, False)
    assert [
        (e["kind"], e["category"], e["hospital_id"]) for e in first["events"] + second["events"]
    ] == [
        ("diversion.started", "stroke", valley.hospital.pk),
        ("diversion.ended", "stroke", valley.hospital.pk),
    ]
    assert valley.charge_nurse.name not in json.dumps([first, second])
    assert get("events", cursor=second["cursor"]).json()["events"] == []


def test_history_is_the_hospitals_own_and_the_agencys_whole(client, get, mercy, valley, riverside):
    ours, theirs = divert(mercy), divert(valley)
    [request] = get("history").json()["requests"]
    assert (request["id"], request["description"]) == (ours.pk, SECRET_NOTE)
    assert [signature["initials"] for signature in request["signatures"]] == [
        "NN",
        "PP",
        "HH",
        "AA",
    ]
    assert get("history", hospital=valley.hospital.pk).json()["requests"] == []
    assert get("history", cursor=theirs.pk).status_code == 422

    headers = bearer(riverside.agency, riverside.agency_manager)
    found = client.get("/api/v1/history", headers=headers).json()["requests"]
    assert [each["id"] for each in found] == [theirs.pk, ours.pk]


def test_history_pages_through_ties_and_filters_by_local_day(clock, get, mercy):
    clock.shift(timedelta(hours=14))  # 23:00 on June 1 in California, and June 2 in UTC.
    ids = [acts.end(divert(mercy), actor=mercy.charge_nurse).pk for _ in range(3)]
    first = get("history", limit=2, last_day="2026-06-01").json()
    second = get("history", limit=2, cursor=first["cursor"]).json()
    assert [each["id"] for each in first["requests"] + second["requests"]] == ids[::-1]
    assert second["cursor"] is None
    assert get("history", first_day="2026-06-02").json()["requests"] == []
    assert get("history", category="trauma").json()["requests"] == []


def test_advice_ranks_the_hospitals_and_cites_the_clause(client, token, mercy, desert):
    divert(mercy)
    question = {"need": "stroke", "location": {"latitude": 33.95, "longitude": -117.4}}
    advice = client.post("/api/v1/advice", question, "application/json", headers=token).json()
    assert advice["destinations"] == [desert.hospital.pk]
    nearest, next_nearest = advice["hospitals"]
    assert (nearest["diverted"], bool(nearest["findings"][0]["clause"])) == (True, True)
    assert (next_nearest["straight_line_miles"], next_nearest["estimated_minutes"]) == (8.8, 20)


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer nope", "Basic abc", "Bearer \xe9\0"])
def test_a_session_or_a_bad_token_gets_401(client, mercy, header):
    client.force_login(mercy.hospital_manager)
    response = client.get("/api/v1/status", headers={"Authorization": header})
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


def test_each_route_needs_its_own_scope(client, mercy):
    headers = bearer(mercy.hospital, mercy.hospital_manager, ["events"])
    codes = {
        path: client.generic(method, path, headers=headers).status_code
        for method, path in [
            ("GET", "/api/v1/events"),
            ("GET", "/api/v1/status"),
            ("GET", "/api/v1/history"),
            ("POST", "/api/v1/advice"),
            ("GET", "/feeds/have.xml"),
        ]
    }
    assert list(codes.values()) == [200, 403, 403, 403, 403]


def test_a_token_past_its_rate_waits_and_holds_up_no_other(clock, client, get, mercy):
    headers = bearer(mercy.hospital, mercy.hospital_manager, name="Slow", requests_per_minute=2)
    answers = [client.get("/api/v1/status", headers=headers) for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert get("status").status_code == 200
    clock.shift(int(answers[-1]["Retry-After"]))
    assert client.get("/api/v1/status", headers=headers).status_code == 200


def test_nothing_can_be_written(client, token):
    for method in ("POST", "PUT", "PATCH", "DELETE"):
        assert client.generic(method, "/api/v1/status", headers=token).status_code == 405


def test_a_bad_query_names_its_cause(get):
    for route, query, code, cause in [
        ("status", {"agency": "a\0"}, 422, "agency"),
        ("events", {"cursor": "9" * 30}, 422, "cursor"),
        ("events", {"cursor": 10**9}, 409, "ahead of the log"),
        ("events", {"limit": 0}, 422, "limit"),
        ("history", {"first_day": "yesterday"}, 422, "first_day"),
        ("history", {"first_day": "0001-01-01"}, 422, "year"),
        ("history", {"last_day": "9999-12-31"}, 422, "year"),
        ("history", {"first_day": "2026-02-02", "last_day": "2026-02-01"}, 422, "after"),
        ("history", {"category": "\0"}, 422, "category"),
        ("history", {"hospitl": 3}, 422, "hospitl: no such filter"),
        ("nothing", {}, 404, "/api/v1/docs"),
    ]:
        response = get(route, **query)
        assert (response.status_code, cause in response.json()["detail"]) == (code, True), query


def test_a_bad_body_names_its_cause(client, token):
    for body, code, cause in [
        ("{", 400, "Cannot parse"),
        ("[" * 9000, 400, "Cannot parse"),
        ('{"need": "strok"}', 422, "'stroke'"),
        ('{"condition": ["airway"]}', 422, "condition"),
        ('{"\\ud800": 1}', 422, ""),
        ('{"onset_hours": NaN}', 422, "onset_hours"),
        ('{"location": {"latitude": 33.9, "longitude": 117.4}}', 422, "negative"),
        (" " * 3_000_000, 413, "10,000 bytes"),
    ]:
        response = client.post("/api/v1/advice", body, "application/json", headers=token)
        assert (response.status_code, cause in response.json()["detail"]) == (code, True), body[:60]


def test_the_reference_needs_no_sign_in_and_lists_the_whole_document(client, db):
    document = client.get("/api/v1/openapi.json").json()
    text = words(soup(client.get("/api/v1/docs")).main)
    assert len(document["paths"]) == 4
    for path in document["paths"]:
        assert path in text
    assert "agencies[].hospitals[].diversions[].expires_at date-time or null" in text
