"""OpenID Connect, for people who already have an account."""

import logging
from http import HTTPStatus
from typing import Any, NoReturn

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialAccount, SocialLogin
from allauth.socialaccount.providers.openid_connect import views
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST
from requests import RequestException

from diversion.directory.models import Person
from diversion.ledger import log

from . import journal

logger = logging.getLogger(__name__)

_FAILED = "Your organization's sign-in service did not confirm who you are."
_NOT_INVITED = "The address that your organization gave for you has no account here."


class Adapter(DefaultSocialAccountAdapter):
    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        """Match a first-time identity to the person who was invited at its address."""
        if sociallogin.state.get("process") != "login":
            _refuse(request, _FAILED)
        if sociallogin.is_existing:
            return
        app, account = sociallogin.provider.app, sociallogin.account
        # One hospital's provider must not be able to vouch for another hospital's people.
        addresses = [
            address.email.lower()
            for address in sociallogin.email_addresses
            if address.verified
            and address.email.lower().rpartition("@")[2] in app.settings["domains"]
        ]
        with log.exclusive():
            person = Person.objects.filter(email__in=addresses, is_active=True).first()
            if person is None:
                _refuse(request, _NOT_INVITED)
            # A second identity at the same address is someone who inherited a leaver's mailbox.
            if SocialAccount.objects.filter(user=person, provider=account.provider).exists():
                _refuse(
                    request, "The account at your address belongs to someone who had it before."
                )
            sociallogin.user = account.user = person
            account.save()
            summary = f"{person} began signing in through {app.name}"
            journal.record("provider_linked", summary, about=person, actor=person)

    def on_authentication_error(self, request: HttpRequest, provider: Any, **details: Any) -> None:
        cause = type(details["exception"]).__name__ if details["exception"] else details["error"]
        logger.warning("Single sign-on through %s failed: %s", provider.app.provider_id, cause)
        _refuse(request, _FAILED)


@login_not_required
@require_POST
def begin(request: HttpRequest, provider_id: str) -> HttpResponse:
    try:
        return views.login(request, provider_id)
    except RequestException as error:
        logger.warning("The identity provider %s is out of reach: %s", provider_id, error)
        reason = "Your organization's sign-in service is not answering."
        return _failure(request, reason, HTTPStatus.BAD_GATEWAY)


def _refuse(request: HttpRequest, reason: str) -> NoReturn:
    raise ImmediateHttpResponse(_failure(request, reason, HTTPStatus.FORBIDDEN))


def _failure(request: HttpRequest, reason: str, status: HTTPStatus) -> HttpResponse:
    return render(request, "accounts/provider_failed.html", {"reason": reason}, status=status)
