"""What people do at the account pages."""

import re
import time
from base64 import b32decode
from urllib.parse import urlsplit

from bs4 import BeautifulSoup
from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.core import mail
from django.test import Client, TestCase, override_settings
from django.urls import reverse

from diversion.ledger.models import Event
from notifications.sweep import sweep
from tests.cast import PASSWORD

NEW_PASSWORD = "lantern otter quietly"
PIN = "480261"


def sign_in(browser, person, password=PASSWORD, *, own_device=False, **request):
    form = {
        "login": person.email,
        "password": password,
        **({"remember": "on"} if own_device else {}),
    }
    return browser.post(reverse("account_login"), form, **request)


def browser_of(person, **options):
    browser = Client()
    assert sign_in(browser, person, **options).status_code == 302
    return browser


def is_signed_in(browser):
    """Asks in the background, so that asking keeps no session alive."""
    return browser.get(reverse("accounts:session"), headers={"X-Live": "1"}).status_code == 200


def soup(response):
    return BeautifulSoup(response.content, "html.parser")


def mail_to(person):
    with override_settings(NOTIFICATIONS_INLINE=True):
        sweep()
    return [message for message in mail.outbox if message.to == [person.email]]


def link_in(message):
    return urlsplit(re.search(r"http\S+", message.body)[0]).path


def app_code(key):
    """What an authenticator app shows now."""
    app = TOTP(b32decode(key), 6, SHA1(), 30, enforce_key_length=False)
    return app.generate(time.time()).decode()


def add_app(browser):
    key = soup(browser.get(reverse("mfa_activate_totp"))).find(id="app-key").text
    with TestCase.captureOnCommitCallbacks(execute=True):
        response = browser.post(reverse("mfa_activate_totp"), {"code": app_code(key)})
    assert response.status_code == 302
    return key


def logged(verb):
    return list(Event.objects.filter(kind=f"account.{verb}"))
