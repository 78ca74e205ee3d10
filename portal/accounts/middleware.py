"""The gate in front of every page."""

from collections.abc import Callable
from typing import Any, cast

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.cache import patch_cache_control

from . import drafts
from .second_factor import must_enroll
from .sessions import SessionStore


class SignInRequiredMiddleware:
    """Lets through people who are signed in, with a second factor where one is required.

    It stands in for Django's LoginRequiredMiddleware, and honors `login_not_required`. A view
    whose forms must never be stored sets `keeps_drafts = False`.
    """

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        # The next person at a shared workstation must find nothing behind the Back button.
        if request.session.accessed and "Cache-Control" not in response:
            patch_cache_control(response, no_store=True)
        return response

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], *_: object
    ) -> HttpResponse | None:
        if not getattr(view, "login_required", True):
            return None
        if not request.user.is_authenticated:
            door = "demo:start" if settings.DEMO else settings.LOGIN_URL
            return _detour(request, view, door, drafts.author_id(request))
        if not _is_background(request):
            cast("SessionStore", request.session).note_activity()
        if must_enroll(request) and not _is_account_page(request):
            return _detour(request, view, "mfa_index", request.user.pk)
        return None


def _detour(request: HttpRequest, view: object, to: str, author_id: int | None) -> HttpResponse:
    if request.method != "POST":
        return redirect_to_login(request.get_full_path(), to)
    worth_keeping = getattr(view, "keeps_drafts", True) and not _is_account_page(request)
    # The CSRF check has passed by now, so this form came from one of the portal's own pages.
    if author_id and worth_keeping and not _is_background(request):
        drafts.keep(request, author_id)
        return redirect_to_login(reverse("accounts:draft"), to)
    return redirect_to_login(settings.LOGIN_REDIRECT_URL, to)


def _is_background(request: HttpRequest) -> bool:
    return request.headers.get("X-Live") == "1"


def _is_account_page(request: HttpRequest) -> bool:
    """Whether the page is about the person's own account."""
    match = request.resolver_match
    helping_another = match is not None and match.view_name == "accounts:assist"
    return request.path.startswith(reverse("accounts:profile")) and not helping_another
