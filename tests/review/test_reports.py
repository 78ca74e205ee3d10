import csv
import io
from datetime import date, timedelta

import pytest
import time_machine
from django.urls import reverse

from diversion.ledger.models import Event
from diversion.review.hours.warning import c2
from tests.review.past import diverted, downloaded, local, soup_of, text_of

PERIOD_PAGES = ["reports", "months", "patterns", "side_by_side", "early_warning"]


@pytest.fixture(autouse=True)
def _midsummer():
    with time_machine.travel(local("2025-07-01 12:00"), tick=False):
        yield


@pytest.fixture
def show(client, riverside):
    def get(name, person=riverside.reviewer, **query):
        client.force_login(person)
        return client.get(reverse(f"review:{name}"), query)

    return get


@pytest.fixture
def week(mercy, valley):
    diverted(mercy.hospital, "2025-06-28 10:00", "2025-06-28 16:00", "ed_saturation")
    diverted(mercy.hospital, "2025-06-28 12:00", "2025-06-28 14:00", "trauma")
    pauses = [("2025-06-28 17:00", "2025-06-28 18:00")]
    diverted(valley.hospital, "2025-06-28 15:00", "2025-06-28 18:00", "ed_saturation", pauses)


@pytest.mark.parametrize(
    ("name", "figure"),
    [
        ("reports", "Sat, Jun 28, 2025 8.00 1.00"),
        ("months", "0.0 0.0 6.0 0.0 6.0"),
        ("months", "count once 0.0 0.0 8.0 0.0 8.0"),
        ("patterns", "2 1.00 0.0%"),
        ("side_by_side", "Jun 28, 2025, 15:00 PDT Jun 28, 2025, 18:00 PDT 2.00 1.00"),
        ("early_warning", "Sat, Jun 28, 2025 8.0"),
    ],
)
def test_each_report_has_its_figures_in_a_table(show, week, name, figure):
    rows = [" ".join(row.stripped_strings) for row in soup_of(show(name)).select("tr")]
    assert any(figure in row for row in rows)


@pytest.mark.parametrize("name", [*PERIOD_PAGES, "state"])
def test_a_hospital_gets_each_report_for_itself_alone(show, week, valley, riverside, name):
    assert "Mercy" not in show(name, valley.administrator).text
    assert show(name, valley.administrator, agency="alameda").status_code == 404
    assert show(name, riverside.viewer).status_code == 403


@pytest.mark.parametrize("name", PERIOD_PAGES)
def test_a_report_explains_a_period_that_it_cannot_cover(show, name):
    assert "problem" not in text_of(show(name, last="2199-12-31"))
    assert "problem" not in text_of(show(name, last="1970-01-01"))
    assert "days at a time" in text_of(show(name, first="1970-01-01"))
    assert "a day that has begun" in text_of(show(name, first="2025-07-02"))
    assert "1970 or later" in text_of(show(name, first="0001-01-01"))


def test_the_early_warning_says_why_its_chart_is_empty(show, mercy):
    assert "no such diversion" in text_of(show("early_warning"))


def test_a_figure_leads_to_its_records(show, client, week):
    link = soup_of(show("reports", category="trauma")).select_one("td a")
    assert len(soup_of(client.get(link["href"])).select("tbody tr")) == 1


def test_the_state_layout_sums_whole_months_and_names_what_it_counted(show, client, mercy, valley):
    diverted(mercy.hospital, "2025-01-31 22:30", "2025-02-01 01:30", "ed_saturation")
    diverted(mercy.hospital, "2025-02-01 00:00", "2025-02-01 02:30", "internal_disaster")
    diverted(mercy.hospital, "2025-03-01 00:00", "2025-03-02 00:00", "trauma")
    assert "Counted:" in text_of(show("state"))
    content = downloaded(client.post(reverse("review:state"))).decode("utf-8-sig")
    quiet, busy = csv.DictReader(io.StringIO(content))
    assert (quiet["EMS_AMB_DIVERS"], quiet["EMS_AMB_DIVERS_TOTL_HOURS"]) == ("", "0")
    hours = [busy[f"EMS_AMB_DIVERS_{month}_HOURS"] for month in ("JAN", "FEB", "MAR", "TOTL")]
    assert (busy["EMS_AMB_DIVERS"], hours) == ("Yes", ["2", "3", "0", "5"])
    assert set(busy["CATEGORIES_COUNTED"].split()) == {"ed_saturation", "internal_disaster"}
    assert Event.objects.last().summary.startswith("Exported state report for 2025")


def _last_reading(values, since=date.min):
    days = [(date(2025, 1, 1) + timedelta(days=n), value) for n, value in enumerate(values)]
    return c2(days, since)[-1]


def test_c2_compares_a_day_with_the_week_before_its_two_guard_days():
    baseline = [8, 12, 8, 12, 8, 12, 10]  # Mean 10, standard deviation 2.
    assert _last_reading([*baseline, 99, 99, 16])[2:] == (10, 16)
    assert not _last_reading([*baseline, 99, 99, 16]).flagged
    assert _last_reading([*baseline, 99, 99, 16.1]).flagged


def test_c2_needs_more_than_one_short_diversion_and_a_whole_baseline():
    assert not _last_reading([0] * 9 + [2]).flagged
    assert _last_reading([0] * 9 + [4]).flagged
    assert not _last_reading([0] * 9 + [40], since=date(2025, 1, 2)).flagged


def test_a_surge_in_saturation_is_flagged_and_one_in_trauma_is_not(show, mercy):
    for day in range(1, 31):
        end = "20:00" if day == 25 else "10:00"
        diverted(
            mercy.hospital, f"2025-06-{day:02} 08:00", f"2025-06-{day:02} {end}", "ed_saturation"
        )
    diverted(mercy.hospital, "2025-06-20 00:00", "2025-06-21 00:00", "trauma")
    text = text_of(show("early_warning"))
    assert "1 day far above" in text
    assert "saturation on Wednesday, Jun 25 was far above" in text_of(show("reports"))
    assert "Jun 25, 2025, with 12.0 hours against a baseline of 2.0" in text
