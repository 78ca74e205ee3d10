from datetime import timedelta

import pytest

from diversion.policy.loader import parse_policy, shipped_sources
from diversion.policy.patients import Closure, Patient, Site, advise
from diversion.policy.terms import Terms
from diversion.policy.travel import Point, trip

HERE = Point(34.0, -118.0)


def miles_north(miles):
    return Point(HERE.latitude + miles / 69.09, HERE.longitude)


def closed(agency, category, reason="", closes=(), **answers):
    terms = Terms(parse_policy(shipped_sources()[agency]))
    return Closure(terms, category, reason, answers, closes)


def site(*closures, has=(), place=HERE):
    return Site(0, has, place, closures)


def verdict(*sites, scene=None, conditions=(), **patient):
    return advise(Patient(conditions=frozenset(conditions), **patient), sites, scene)[0]


SATURATED = closed("los-angeles", "ed_als", "saturation")


def test_distance_matches_a_known_trip():
    lax, sfo = Point(33.9425, -118.4081), Point(37.6189, -122.3750)
    assert trip(lax, sfo).miles == pytest.approx(338, abs=1)


@pytest.mark.parametrize(
    ("other", "diverted"),
    [
        (site(place=miles_north(6)), True),
        (site(place=miles_north(7)), False),
        (site(SATURATED), False),
        (site(closed("los-angeles", "ed_bls")), True),
        (site(closed("icema", "internal_disaster")), False),
    ],
)
def test_saturation_is_honored_only_with_an_open_ed_nearby(other, diverted):
    assert verdict(site(SATURATED), other).diverted is diverted


def test_nearness_is_measured_from_the_scene():
    assert verdict(site(SATURATED), site(place=miles_north(10)), scene=miles_north(5)).diverted


def test_an_unknown_location_leaves_it_to_the_base_hospital():
    found = verdict(site(SATURATED), site(place=None))
    assert found.diverted
    assert found.base_directs


@pytest.mark.parametrize(
    ("need", "designation", "category"),
    [
        ("stemi", "stemi", "stemi"),
        ("head_injury", "trauma", "trauma"),
        ("stroke", "stroke_primary", "psc"),
        ("pediatric", "pmc", "pmc"),
        ("ecpr", "ecpr", "ecpr"),
    ],
)
def test_only_an_open_specialty_overrides_saturation(need, designation, category):
    shut = closed("los-angeles", category)
    assert not verdict(site(SATURATED, has=[designation]), site(), need=need).diverted
    assert verdict(site(SATURATED), site(), need=need).diverted
    assert verdict(site(SATURATED, shut, has=[designation]), site(), need=need).diverted


def test_an_exception_cites_its_own_clause():
    found = verdict(site(closed("icema", "ct")), need="stroke", level="bls")
    assert [(each.diverts, each.clause) for each in found.findings] == [(False, "Exception 1")]


@pytest.mark.parametrize(
    ("need", "has", "diverted"),
    [
        ("stroke", ["stroke_primary"], False),
        ("stroke", ["trauma"], True),
        ("head_injury", ["trauma"], False),
        ("head_injury", [], True),
        ("altered", ["trauma"], True),
    ],
)
def test_ct_diversion_spares_a_specialty_centers_own_patients(need, has, diverted):
    assert verdict(site(closed("icema", "ct"), has=has), need=need).diverted is diverted


@pytest.mark.parametrize(("hours", "diverted"), [(None, True), (0, True), (4, True), (4.1, False)])
def test_a_stroke_is_diverted_unless_known_to_be_old(hours, diverted):
    onset = None if hours is None else timedelta(hours=hours)
    found = verdict(site(closed("contra-costa", "ct")), need="stroke", onset=onset)
    assert found.diverted is diverted


@pytest.mark.parametrize("safe", [True, False])
def test_exceptions_fall_when_the_building_is_unsafe(safe):
    disaster = closed("alameda", "internal_disaster", "fire", safe_to_enter=safe)
    assert verdict(site(disaster), conditions=["arrest"]).diverted is not safe


@pytest.mark.parametrize(
    ("miles", "has", "conditions", "base_directs"),
    [
        (60, ["trauma"], [], False),
        (70, ["trauma"], [], True),
        (1, ["pediatric_trauma"], [], True),
        (1, ["trauma"], ["diverted_once"], True),
    ],
)
def test_the_base_directs_without_a_trauma_center_in_reach(miles, has, conditions, base_directs):
    busy = site(closed("riverside", "trauma", "teams_engaged"), has=["trauma"])
    other = site(has=has, place=miles_north(miles))
    found = verdict(busy, other, need="trauma", conditions=conditions)
    assert (found.diverted, found.base_directs) == (True, base_directs)


def test_a_category_closed_with_another_diverts_for_any_of_its_reasons():
    stroke = closed("riverside", "stroke", "equipment_failure", closes=["trauma"])
    assert verdict(site(stroke), need="trauma").diverted
    assert not verdict(site(stroke), need="general").diverted
