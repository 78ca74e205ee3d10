from datetime import timedelta

import pytest
from django.urls import reverse

from diversion.directory.acts.hospitals import update_hospital
from diversion.directory.models import Person
from diversion.workflow import acts
from tests.board.scenes import SECRET_NOTE, ask, divert, saturate, soup, words


@pytest.fixture
def look(client):
    def look(person, agency="riverside", **query):
        client.force_login(person)
        return client.get(reverse("board:agency", args=[agency]), query)

    return look


def hospitals(response):
    return [heading.contents[0] for heading in soup(response).select(".matrix tbody th")]


def test_the_board_opens_at_ones_own_agency(client, mercy, desert):
    client.force_login(mercy.viewer)
    assert client.get(reverse("board:index")).url == "/board/riverside/"


def test_someone_with_no_role_is_told_what_to_do(client, riverside):
    client.force_login(Person.objects.create_user("noor@example.org", "Noor Nobody"))
    assert "Ask your manager" in client.get(reverse("board:index")).text


def test_a_neighbors_board_opens_and_a_strangers_is_missing(look, mercy, desert, bayside):
    assert hospitals(look(mercy.viewer, "icema")) == ["Mythical Desert Hospital"]
    assert look(mercy.viewer, "alameda").status_code == 404
    assert "Alameda" not in look(mercy.viewer).text


def test_a_diversion_shows_reason_start_time_left_and_confirmation(clock, look, angel):
    diversion = saturate(angel)
    clock.shift(timedelta(minutes=20))

    def entry():
        return words(soup(look(angel.viewer, "los-angeles")).select_one(".entries tbody tr"))

    assert entry() == (
        "Notional Angel Hospital On diversion ED saturation, ALS "
        f"{diversion.reason_name} 09:00 PDT 1 h 40 min left Not confirmed"
    )
    acts.complete(diversion.duties.get(rule="post_status"), actor=angel.charge_nurse)
    clock.shift(timedelta(minutes=1))
    assert entry().endswith("1 h 39 min left Confirmed")


def test_not_offered_is_a_word_of_its_own(look, valley):
    page = soup(look(valley.viewer))
    assert words(page.select_one("[data-label=Trauma]")) == "Not offered"
    assert words(page.select_one("[data-label=Stroke]")) == "Open"


def test_no_name_or_free_text_reaches_the_board(look, mercy, valley, riverside):
    divert(mercy)
    acts.suspend(riverside.agency, "trauma", actor=riverside.duty_officer, reason=SECRET_NOTE)
    text = look(valley.viewer).text
    assert "Trauma diversion is suspended" in text
    for private in (SECRET_NOTE, mercy.charge_nurse.name, riverside.duty_officer.name):
        assert private not in text


def test_a_pending_request_looks_open(clock, look, mercy, valley):
    before = soup(look(valley.viewer)).select_one("#board")
    ask(mercy, "stroke", "equipment_failure")
    assert soup(look(valley.viewer)).select_one("#board") == before


def test_one_persons_page_is_never_anothers(clock, look, mercy, valley, riverside):
    link = divert(mercy).get_absolute_url()
    assert link in look(riverside.duty_officer).text
    outsiders = look(valley.viewer)
    assert link not in outsiders.text
    assert riverside.duty_officer.name not in outsiders.text
    assert "no-store" in outsiders["Cache-Control"]


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ({"q": "  MERCY imag"}, ["Imaginary Mercy Hospital"]),
        ({"q": "la canada"}, ["Fictional Valley Hospital"]),
        ({"show": "diverting"}, ["Imaginary Mercy Hospital"]),
        ({"show": "open"}, ["Fictional Valley Hospital"]),
        ({"show": "open", "category": "trauma"}, ["Imaginary Mercy Hospital"]),
        ({"q": "nowhere"}, []),
    ],
)
def test_filters_narrow_the_board(look, mercy, valley, query, found):
    update_hospital(valley.hospital, city="La Cañada", actor=None)
    divert(mercy)
    response = look(mercy.viewer, **query)
    assert hospitals(response) == found
    assert f"Filtered: {len(found)} of 2 hospitals" in response.text


@pytest.mark.parametrize("query", [{"category": "nope"}, {"show": "<b>"}, {"q": "a\0b"}])
def test_a_bad_filter_is_named_and_hides_nothing(look, mercy, valley, query):
    response = look(mercy.viewer, **query)
    assert soup(response).select(".error-summary a")
    assert len(hospitals(response)) == 2


def test_a_hospitals_name_stays_text(look, mercy):
    update_hospital(mercy.hospital, name='<img src=x> "Mercy"', actor=None)
    divert(mercy)
    assert not soup(look(mercy.viewer)).select("main img")


def test_the_board_adds_one_query_to_any_signed_in_page(
    clock, client, mercy, valley, django_assert_max_num_queries, django_assert_num_queries
):
    divert(mercy)
    divert(valley)
    client.force_login(mercy.viewer)
    client.get("/board/riverside/")
    with django_assert_max_num_queries(10) as plain:
        client.get(reverse("board:api_reference"))
    with django_assert_num_queries(len(plain) + 1):
        client.get("/board/riverside/")
