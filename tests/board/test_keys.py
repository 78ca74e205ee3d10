import pytest
from django.test import Client
from django.urls import reverse

from diversion.board import keys
from diversion.board.models import Display, Token
from diversion.directory.acts.hospitals import retire_hospital
from diversion.ledger.models import Event
from diversion.policy.refusal import Refusal
from tests.board.scenes import SECRET_NOTE, ask, divert, soup, words

TOKEN = {"name": "CAD", "scopes": ["status"], "requests_per_minute": 60}


@pytest.fixture
def manager(client, mercy):
    client.force_login(mercy.hospital_manager)
    return client


def page_of(kind, organization):
    return reverse(f"board:{kind}", args=[organization.pk])


def test_a_token_is_shown_once_and_kept_only_as_a_hash(manager, mercy):
    url = page_of("tokens", mercy.hospital)
    secret = words(soup(manager.post(url, TOKEN)).select_one("#secret"))
    answer = Client().get("/api/v1/status", headers={"Authorization": f"Bearer {secret}"})
    assert answer.status_code == 200
    assert secret not in manager.get(url).text
    assert secret not in str([*Token.objects.values(), *Event.objects.values()])
    assert Event.objects.get(kind="token.issued").actor_name == mercy.hospital_manager.name


def test_a_resubmitted_form_issues_one_token(manager, mercy):
    url = page_of("tokens", mercy.hospital)
    manager.post(url, TOKEN)
    assert "already a token with this name" in manager.post(url, TOKEN).text
    assert Token.objects.count() == 1


def test_revoking_stops_a_token_at_once_and_is_logged_once(manager, mercy, token):
    url = reverse("board:token_revoke", args=[mercy.hospital.pk, Token.objects.get().pk])
    assert [manager.post(url).status_code for _ in range(2)] == [302, 302]
    assert Client().get("/api/v1/status", headers=token).status_code == 401
    assert Event.objects.filter(kind="token.revoked").count() == 1


def test_a_retired_hospitals_token_stops(client, mercy, token):
    retire_hospital(mercy.hospital, actor=None)
    assert client.get("/api/v1/status", headers=token).status_code == 401


@pytest.mark.parametrize("kind", ["tokens", "displays"])
def test_keys_are_for_the_organizations_own_managers(client, mercy, valley, kind):
    for person, code in [(mercy.charge_nurse, 403), (valley.hospital_manager, 404)]:
        client.force_login(person)
        assert client.get(page_of(kind, mercy.hospital)).status_code == code


def test_a_manager_cannot_revoke_anothers_token(client, valley, token):
    client.force_login(valley.hospital_manager)
    url = reverse("board:token_revoke", args=[valley.hospital.pk, Token.objects.get().pk])
    assert client.post(url).status_code == 404
    with pytest.raises(Refusal, match="Only a manager"):
        keys.revoke(Token.objects.get(), actor=valley.hospital_manager)


def test_a_provider_gets_no_history(riverside):
    with pytest.raises(Refusal, match="status, events, advice"):
        keys.issue_token(
            riverside.provider, "CAD", ["history"], actor=riverside.provider_supervisor
        )


def test_a_display_cannot_show_a_strangers_board(mercy, alameda):
    with pytest.raises(Refusal, match="can't show"):
        keys.issue_display(mercy.hospital, "Wall", alameda.agency, actor=mercy.hospital_manager)


def test_a_displays_link_shows_one_board_without_names_until_revoked(manager, mercy, valley):
    divert(mercy)
    ask(valley, "stroke", "equipment_failure")
    issued = manager.post(
        page_of("displays", mercy.hospital), {"name": "ED", "agency": "riverside"}
    )
    link = words(soup(issued).select_one("#secret"))
    shown = Client().get(link)
    assert [words(h) for h in soup(shown).select(".wall-hospitals h2")] == [mercy.hospital.name]
    assert SECRET_NOTE not in shown.text
    assert mercy.charge_nurse.name not in shown.text

    manager.post(
        reverse("board:display_revoke", args=[mercy.hospital.pk, Display.objects.get().pk])
    )
    assert Client().get(link).status_code == 404


def test_neither_kind_of_key_opens_the_others_door(client, mercy, riverside, token):
    _, secret = keys.issue_display(
        mercy.hospital, "Wall", riverside.agency, actor=mercy.hospital_manager
    )
    answer = client.get("/api/v1/status", headers={"Authorization": f"Bearer {secret}"})
    assert answer.status_code == 401
    assert client.get("/display/", {"key": token["Authorization"].split()[1]}).status_code == 404


@pytest.mark.parametrize("query", ["", "?key=", "?key=%00", "?key=%ff%ed%a0%80"])
def test_a_broken_link_says_what_to_do(client, db, query):
    response = client.get(f"/display/{query}")
    assert (response.status_code, "Ask your manager" in response.text) == (404, True)
