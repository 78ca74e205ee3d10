import re
from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from diversion.board import status
from diversion.directory.acts.hospitals import add_hospital, designate, retire_hospital
from diversion.policy.criteria import Details
from diversion.policy.loader import shipped_sources
from diversion.rulebook.versions import load_policy
from diversion.workflow import acts
from tests.board.scenes import SATURATED, ask, divert, row_of, saturate, sign_all, statuses

pytestmark = pytest.mark.usefixtures("clock")
MINUTE = timedelta(minutes=1)


def test_a_category_is_open_only_where_it_is_offered(mercy, valley):
    assert statuses(mercy)["trauma"] == "open"
    assert statuses(valley)["trauma"] == "not_offered"
    assert "alert" not in statuses(mercy)


def test_nothing_shows_before_the_last_signature(mercy):
    before = status.now()
    request = ask(mercy, "stroke", "equipment_failure")
    assert status.now() == before
    sign_all(mercy, request)
    assert statuses(mercy)["stroke"] == "diverting"
    assert statuses(mercy)["trauma"] == "open"


def test_a_diversion_ends_on_time_with_no_worker(angel, clock):
    saturate(angel)
    clock.shift(120 * MINUTE - timedelta(seconds=1))
    assert statuses(angel)["ed_als"] == "diverting"
    clock.shift(timedelta(seconds=1))
    assert statuses(angel)["ed_als"] == "open"


def test_a_renewal_keeps_the_first_start(angel, clock):
    first = saturate(angel)
    clock.shift(100 * MINUTE)
    nurse = angel.charge_nurse
    details = Details(reason="saturation", answers=SATURATED)
    sign_all(angel, acts.renew(first, details, actor=nurse, initials=nurse.initials))
    clock.shift(30 * MINUTE)
    [entry] = row_of(angel).entries
    assert (entry.since, entry.expires_at) == (first.started_at, first.started_at + 240 * MINUTE)


def test_an_internal_disaster_leaves_nothing_open(valley):
    divert(valley, "internal_disaster", "unforeseen_event")
    assert set(statuses(valley).values()) == {"diverting", "not_offered"}


def test_a_category_closes_those_that_its_policy_names(mercy):
    divert(mercy)
    row = row_of(mercy)
    row = replace(row, entries=(replace(row.entries[0], closes=("trauma",)),))
    assert [cell.column.id for cell in row.cells if cell.is_closed_by_another] == ["trauma"]


def test_a_suspended_diversion_stays_on_the_board_and_diverts_no_one(mercy, riverside):
    divert(mercy)
    acts.suspend(riverside.agency, "stroke", actor=riverside.duty_officer, reason="Surge")
    board = status.now().find("riverside")
    assert statuses(mercy)["stroke"] == "suspended"
    assert board.diverting == ()
    assert [(b.category, b.since) for b in board.banners] == [("stroke", timezone.now())]


def test_a_group_limit_raises_a_banner_with_its_clause(desert):
    divert(desert, "trauma", "teams_engaged")
    board = status.now().find("icema")
    [banner] = board.banners
    assert (banner.since, banner.clause) == (None, board.terms.policy.limits[0].clause)


def test_the_directorys_changes_show_at_once(valley):
    assert statuses(valley)["trauma"] == "not_offered"
    designate(valley.hospital, ["trauma"], actor=None)
    assert statuses(valley)["trauma"] == "open"
    retire_hospital(valley.hospital, actor=None)
    assert status.now().find("riverside").rows == ()


def test_a_policy_shows_from_the_moment_it_takes_effect(mercy, clock):
    dates = "effective = 2026-06-02\nexpires = 2030-01-01"
    source = re.sub(r"effective = .*\nexpires = .*", dates, shipped_sources()["riverside"])
    source += '\n[categories.burns]\nname = "Burns"\nclause = "9"\n'
    source += '[categories.burns.reasons.full]\nname = "Full"\n'
    version = load_policy(source, actor=None)
    clock.move_to(version.effective_at.timestamp() - 1)
    assert "burns" not in statuses(mercy)
    clock.shift(1)
    assert statuses(mercy)["burns"] == "open"


def test_the_past_reads_as_it_did(mercy, riverside, clock):
    officer, agency = riverside.duty_officer, riverside.agency
    request = ask(mercy, "stroke", "equipment_failure")
    steps = [
        lambda: None,
        lambda: sign_all(mercy, request),
        lambda: acts.suspend(agency, "stroke", actor=officer, reason="Surge"),
        lambda: acts.resume(agency, "stroke", actor=officer),
        lambda: acts.end(request, actor=mercy.charge_nurse),
    ]
    seen = {}
    for step in steps:
        step()
        seen[timezone.now()] = status.now().find("riverside")
        clock.shift(MINUTE)
    assert [statuses(mercy, board)["stroke"] for board in seen.values()] == [
        *("open", "diverting", "suspended", "diverting", "open")
    ]
    assert {moment: status.at(moment, agency) for moment in seen} == seen


def test_the_past_includes_a_hospital_retired_since(valley, riverside, clock):
    then = timezone.now()
    clock.shift(MINUTE)
    retire_hospital(valley.hospital, actor=None)
    assert [row.pk for row in status.at(then, riverside.agency).rows] == [valley.hospital.pk]


def test_an_unchanged_status_costs_one_query(mercy, django_assert_num_queries):
    first = status.now()
    with django_assert_num_queries(1):
        assert status.now() is first


def test_a_fresh_reading_costs_the_same_for_any_number_of_hospitals(
    mercy, valley, riverside, bayside, django_assert_num_queries
):
    status.now()
    divert(mercy)
    divert(valley)
    for number in range(20):
        add_hospital(riverside.agency, name=f"Spare {number}", actor=None)
    with django_assert_num_queries(9):
        assert sum(len(board.rows) for board in status.now()) == 23
