"""OpenID Connect, against a real provider on loopback."""

import re
import socket
from datetime import timedelta
from urllib.parse import parse_qs, urlsplit
from uuid import uuid4

import pytest
import requests
from django.core.exceptions import ImproperlyConfigured
from django.test import Client
from django.urls import reverse
from oidc_provider_mock import run_server_in_thread

from diversion.directory.acts.people import deactivate
from diversion.directory.models import Person
from diversion.policy.criteria import Details
from diversion.workflow import acts
from portal.settings.accounts import _identity_provider
from tests.accounts.steps import (
    PIN,
    add_app,
    browser_of,
    is_signed_in,
    link_in,
    logged,
    mail_to,
    soup,
)

BEGIN = "/accounts/oidc/mercy/login/"


@pytest.fixture(scope="module")
def provider_url():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        patch.setenv("NO_PROXY", "127.0.0.1,localhost")
        with run_server_in_thread() as server:
            yield f"http://localhost:{server.server_port}"


@pytest.fixture(autouse=True)
def configure(provider_url, settings, monkeypatch):
    def configure(**changes):
        variables = {
            "NAME": "Mercy Health",
            "URL": provider_url,
            "CLIENT_ID": "portal",
            "CLIENT_SECRET": "made up",
            "DOMAINS": "mercy.example,imaginary-mercy-hospital.example",
        }
        for name, value in (variables | changes).items():
            monkeypatch.setenv(f"OIDC_MERCY_{name}", value)
        apps = [_identity_provider("mercy")]
        settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": apps}}

    configure()
    return configure


@pytest.fixture
def arrive(provider_url):
    """Go to the provider, be recognized there as the owner of an address, and come back."""

    def arrive(browser, email, *, subject=None, **claims):
        subject = subject or email
        claims = {"email": email, "email_verified": True, **claims}
        requests.put(f"{provider_url}/users/{subject}", json=claims, timeout=10).raise_for_status()
        authorize = browser.post(BEGIN).url
        back = requests.post(authorize, {"sub": subject}, allow_redirects=False, timeout=10)
        return browser.get(back.headers["Location"])

    return arrive


def test_an_invited_person_needs_no_password(client, arrive, newcomer):
    invitation = link_in(mail_to(newcomer)[0])
    assert "Continue with Mercy Health" in client.get(invitation).text
    assert "Continue with Mercy Health" in client.get(reverse("account_login")).text
    arrive(client, "Nia@Mercy.example")
    assert is_signed_in(client)
    assert logged("signed_in")[0].data["methods"] == ["mercy"]
    assert Client().get(invitation).status_code == 404


def test_someone_with_no_password_confirms_by_mail_sets_a_pin_and_signs(
    client, arrive, mercy, newcomer, clock
):
    arrive(client, newcomer.email)
    clock.shift(timedelta(minutes=6))
    ask = client.get(reverse("accounts:pin")).url
    enter = client.post(
        ask, {"recipient": soup(client.get(ask)).find(attrs={"name": "recipient"})["value"]}
    ).url
    assert "Enter the code" in client.get(enter).text
    code = re.search(r"^[A-Z0-9-]{6,}$", mail_to(newcomer)[-1].body, re.MULTILINE)[0]
    assert client.post(enter, {"code": code}).url == reverse("accounts:pin")
    client.post(reverse("accounts:pin"), {"pin": PIN, "pin_again": PIN})

    nurse = mercy.charge_nurse
    details = Details(reason="equipment_failure")
    asked = acts.request(mercy.hospital, "stroke", details, actor=nurse, initials=nurse.initials)
    act = "colleague-ed_physician"
    line = {"signer": newcomer.pk, "secret": PIN, "initials": "NO", "revision": asked.revision}
    form = {"act": act} | {f"{act}-{name}": value for name, value in line.items()}
    page = browser_of(nurse).post(asked.get_absolute_url(), form, follow=True)
    assert "Nia O'Newcomer signed" in soup(page).text
    newcomer.refresh_from_db()
    assert not newcomer.has_usable_password()


def test_a_password_keeps_working_afterward(client, arrive, nurse):
    arrive(client, nurse.email)
    assert is_signed_in(client)
    assert is_signed_in(browser_of(nurse))


def test_the_provider_is_told_to_ask_afresh_and_to_use_pkce(client, db):
    query = parse_qs(urlsplit(client.post(BEGIN).url).query)
    assert (query["prompt"], query["code_challenge_method"]) == (["login"], ["S256"])


def test_someone_uninvited_gets_no_account(client, arrive, db):
    assert "has no account here" in arrive(client, "porter@mercy.example").text
    assert not Person.objects.exists()


def test_a_provider_cannot_vouch_for_another_hospitals_people(client, arrive, valley):
    assert arrive(client, valley.charge_nurse.email).status_code == 403


def test_an_unverified_address_counts_only_if_the_operator_says_so(
    client, arrive, configure, newcomer
):
    assert arrive(client, newcomer.email, email_verified=False).status_code == 403
    configure(TRUST_EMAIL="true")
    assert arrive(client, newcomer.email, email_verified=False).status_code == 302


def test_inheriting_a_mailbox_does_not_inherit_the_account(client, arrive, newcomer):
    arrive(Client(), newcomer.email)
    assert arrive(client, newcomer.email, subject=str(uuid4())).status_code == 403


def test_a_deactivated_person_stays_out(client, arrive, mercy, nurse):
    arrive(Client(), nurse.email)
    deactivate(nurse, actor=mercy.hospital_manager)
    assert arrive(client, nurse.email).url == reverse("account_inactive")


def test_a_persons_own_second_factor_is_still_asked_for(client, arrive, nurse):
    add_app(browser_of(nurse))
    assert arrive(client, nurse.email).url == reverse("mfa_authenticate")


@pytest.mark.usefixtures("mfa_required")
@pytest.mark.parametrize(("enforces", "must_enroll"), [("true", False), ("false", True)])
def test_a_provider_that_enforces_mfa_meets_the_requirement(
    client, arrive, configure, nurse, enforces, must_enroll
):
    configure(ENFORCES_MFA=enforces)
    arrive(client, nurse.email)
    assert client.get(reverse("mfa_index")).context["must_enroll"] == must_enroll
    assert browser_of(nurse).get(reverse("mfa_index")).context["must_enroll"]


def test_an_answer_that_this_browser_did_not_ask_for_is_refused(client, db):
    assert client.get(f"{BEGIN}callback/?code=x&state=y").status_code == 403


def test_an_unknown_provider_is_not_found(client, db):
    assert client.post("/accounts/oidc/other/login/").status_code == 404
    assert client.get("/accounts/oidc/other/login/callback/").status_code == 404


def test_a_provider_must_be_reached_by_https(configure):
    with pytest.raises(ImproperlyConfigured, match="OIDC_MERCY_URL"):
        configure(URL="http://login.mercy.example")


def test_a_provider_that_is_down_is_explained(client, configure, db):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        configure(URL=f"http://127.0.0.1:{silent.getsockname()[1]}")
        response = client.post(BEGIN)
    assert response.status_code == 502
    assert "not answering" in response.text
