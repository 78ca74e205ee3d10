import csv
import io
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from openpyxl import load_workbook

from diversion.ledger.models import Event
from diversion.review.history import export, paging
from diversion.workflow.models import Signature
from tests import cast
from tests.review.past import diverted, downloaded, local, soup_of, text_of

HISTORY = reverse("review:history")


def listed(response):
    links = soup_of(response).select("tbody th a")
    return [int(link["href"].split("/")[-2]) for link in links]


def exported(client, query=""):
    content = downloaded(client.post(HISTORY + query, {"format": "csv"}))
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.fixture
def reviewer(client, riverside):
    client.force_login(riverside.reviewer)
    return client


@pytest.fixture
def rows(mercy, valley):
    night = diverted(mercy.hospital, "2025-03-01 22:00", "2025-03-02 00:00", state="renewed")
    renewal = diverted(
        mercy.hospital,
        *("2025-03-02 00:00", "2025-03-02 02:00"),
        pauses=[("2025-03-02 00:30", "2025-03-02 01:00")],
        episode=night,
        state="expired",
    )
    Signature.objects.create(
        diversion=renewal,
        slot="ed_physician",
        name="Quinn Quasi",
        initials="QQ",
        signed_at=renewal.started_at,
    )
    return {
        "night": night.pk,
        "trauma": diverted(
            mercy.hospital,
            *("2025-04-01 10:00", "2025-04-01 11:00", "trauma"),
            reason="rooms_occupied",
            description="=1+1 boiler",
        ).pk,
        "refused": diverted(
            valley.hospital,
            *("2025-05-01 10:00", "2025-05-01 10:00", "trauma"),
            state="refused",
            started_at=None,
            outcome_note="Not a trauma center",
        ).pk,
    }


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({}, "refused trauma night"),
        ({"category": "stroke"}, "night"),
        ({"reason": "rooms_occupied"}, "trauma"),
        ({"outcome": "refused"}, "refused"),
        ({"outcome": "took_effect"}, "trauma night"),
        ({"outcome": "expired"}, "night"),
        ({"signer": "quasi"}, "night"),
        ({"signer": "qq"}, "night"),
        ({"q": "mercy BOILER"}, "trauma"),
        ({"q": "%"}, ""),
        ({"q": "9" * 60}, ""),
        ({"first": "2025-03-02", "last": "2025-03-02"}, "night"),
        ({"first": "2025-03-03", "last": "2025-04-30"}, "trauma"),
        ({"first": "2025-05-01"}, "refused"),
        ({"source": "import"}, ""),
    ],
)
def test_filters_find_each_episode_once(reviewer, rows, query, expected):
    assert listed(reviewer.get(HISTORY, query)) == [rows[name] for name in expected.split()]


def test_renewals_read_as_one_episode_with_suspended_time_apart(reviewer, rows):
    text = text_of(reviewer.get(HISTORY, {"category": "stroke"}))
    assert "3 h 30 min 1 renewal 30 min suspended Re-opened by the clock Quinn Quasi" in text


def test_a_hospital_sees_and_exports_only_its_own(client, rows, mercy, valley, alameda):
    client.force_login(valley.charge_nurse)
    assert listed(client.get(HISTORY)) == [rows["refused"]]
    assert [row["id"] for row in exported(client)] == [str(rows["refused"])]
    assert "Mercy" not in text_of(client.get(HISTORY, {"hospital": mercy.hospital.pk}))
    assert client.get(reverse("review:timeline", args=[rows["night"]])).status_code == 404
    assert client.get(HISTORY, {"agency": "alameda"}).status_code == 404


def test_outsiders_see_nothing(client, rows, riverside, alameda):
    client.force_login(alameda.reviewer)
    assert listed(client.get(HISTORY)) == []
    for person in (riverside.viewer, riverside.provider_supervisor):
        client.force_login(person)
        assert client.get(HISTORY).status_code == 403
        assert client.get(reverse("review:timeline", args=[rows["night"]])).status_code == 404


def test_someone_in_two_areas_switches_between_them(client, rows, mercy, bayside):
    there = diverted(bayside.hospital, "2025-01-01 10:00", "2025-01-01 11:00", "trauma")
    nurse = cast.hire(mercy.hospital, "charge_nurse", name="Tess Traveler")
    nurse.grants.create(organization=bayside.hospital, role="charge_nurse")
    client.force_login(nurse)
    assert listed(client.get(HISTORY, {"agency": "alameda"})) == [there.pk]
    assert listed(client.get(HISTORY, {"agency": "riverside"})) == [rows["trauma"], rows["night"]]


@pytest.mark.parametrize(
    "query",
    [
        {"first": "0001-01-01"},
        {"last": "9999-12-31"},
        {"first": "2025-02-01", "last": "2025-01-01"},
        {"q": "a\0b"},
        {"hospital": "9" * 30},
        {"before": "9" * 30},
        {"outcome": "nonsense"},
    ],
)
def test_a_bad_filter_is_explained(reviewer, query):
    assert "There is a problem" in text_of(reviewer.get(HISTORY, query))
    assert "There is a problem" in text_of(reviewer.post(HISTORY, query_params=query))


def test_paging_visits_every_row_once_in_both_directions(reviewer, mercy, monkeypatch):
    monkeypatch.setattr(paging, "PAGE_SIZE", 3)
    monkeypatch.setattr(export, "_BATCH", 3)
    starts = [local("2025-01-01 00:00") + timedelta(hours=n // 4) for n in range(10)]
    ids = [diverted(mercy.hospital, start, start).pk for start in starts][::-1]

    def walk(response, rel):
        pages = [listed(response)]
        while link := soup_of(response).select_one(f"a[rel={rel}]"):
            response = reviewer.get(HISTORY + link["href"])
            pages.append(listed(response))
        return pages, response

    pages, last = walk(reviewer.get(HISTORY), "next")
    assert pages == [ids[:3], ids[3:6], ids[6:9], ids[9:]]
    assert walk(last, "prev")[0] == pages[::-1]
    assert [int(row["id"]) for row in exported(reviewer)] == ids


def test_a_page_counts_nothing_and_costs_the_same_queries_at_any_size(reviewer, rows, mercy):
    reviewer.get(HISTORY)
    with CaptureQueriesContext(connection) as few:
        reviewer.get(HISTORY)
    count = len(few)
    for day in range(1, 20):
        diverted(mercy.hospital, f"2024-01-{day:02} 10:00", f"2024-01-{day:02} 11:00")
    with CaptureQueriesContext(connection) as many:
        reviewer.get(HISTORY)
    assert len(many) == count
    history_queries = [each["sql"] for each in many if '"workflow_diversion"' in each["sql"]]
    assert history_queries
    assert not any("COUNT(" in sql or "OFFSET" in sql for sql in history_queries)


def test_an_export_follows_the_filters_holds_no_formula_and_is_logged(reviewer, rows, riverside):
    night, *others = exported(reviewer, "?category=stroke")
    assert others == []
    assert night["started"] == "2025-03-01 22:00:00-08:00"
    assert (night["duration_minutes"], night["suspended_minutes"]) == ("240.0", "30.0")

    content = downloaded(reviewer.post(HISTORY + "?q=boiler", {"format": "xlsx"}))
    cells = load_workbook(io.BytesIO(content)).active[2]
    assert "'=1+1 boiler" in [cell.value for cell in cells]
    assert not any(cell.data_type == "f" for cell in cells)

    event = Event.objects.last()
    assert event.summary == "Exported diversion history as XLSX (Search: boiler)"
    assert (event.actor_id, event.agency_id) == (riverside.reviewer.pk, riverside.agency.pk)


def test_managers_read_their_own_organizations_activity(client, rows, riverside, mercy, valley):
    for person in (mercy.charge_nurse, riverside.reviewer):
        client.force_login(person)
        exported(client)

    def activity(person, place, /, **query):
        client.force_login(person)
        return client.get(reverse("review:activity", args=[place.pk]), query)

    at_mercy = text_of(activity(mercy.hospital_manager, mercy.hospital, topic="data"))
    assert "Exported diversion history as CSV Nora Nightshift" in at_mercy
    assert "Rita" not in at_mercy
    manager, agency = riverside.agency_manager, riverside.agency
    assert text_of(activity(manager, agency)).count("Exported") == 2
    assert text_of(activity(manager, agency, person="rita")).count("Exported") == 1
    assert "Exported" not in text_of(activity(manager, agency, topic="settings"))
    assert activity(mercy.charge_nurse, mercy.hospital).status_code == 403
    assert activity(valley.hospital_manager, mercy.hospital).status_code == 404
