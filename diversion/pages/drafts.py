"""What someone typed outlives their session.

A form that is sent after the session ran out goes to the sign-in page. Its values wait in the new
session, and fill the same form afterward. Nothing is sent by itself: the person looks, and sends.
"""

from collections.abc import Callable
from contextvars import ContextVar
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import resolve_url
from django.utils.datastructures import MultiValueDict

SESSION_KEY = "draft"
MAX_CHARACTERS = 100_000
# The next person to sign in at a shared workstation may be someone else.
_NEVER_KEPT = ("csrf", "password", "secret", "pin", "code", "initials", "token", "revision")

# The values that the forms of the page being drawn start from.
restored: ContextVar[MultiValueDict[str, str] | None] = ContextVar("restored", default=None)


class KeepDrafts:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        previous = restored.set(None)
        try:
            response = self.get_response(request)
        finally:
            restored.reset(previous)
        if _was_turned_away(request, response):
            _keep(request)
        return response

    def process_view(self, request: HttpRequest, *view: object) -> None:
        # Without a cookie there is no draft, and public pages need not read the session.
        if settings.SESSION_COOKIE_NAME in request.COOKIES:
            restored.set(_restore(request))


def _is_background(request: HttpRequest) -> bool:
    return "X-Live" in request.headers


def _was_turned_away(request: HttpRequest, response: HttpResponse) -> bool:
    if request.method != "POST" or _is_background(request):
        return False
    target = urlsplit(response.get("Location", ""))
    sign_in = resolve_url(settings.LOGIN_URL) if "next=" in target.query else None
    return target.path == sign_in != request.path and not request.user.is_authenticated


def _keep(request: HttpRequest) -> None:
    values = {
        name: typed
        for name, typed in request.POST.lists()
        if not any(word in name.lower() for word in _NEVER_KEPT)
    }
    if len(str(values)) <= MAX_CHARACTERS:
        request.session[SESSION_KEY] = {"path": request.path, "values": values, "shown": False}


def _restore(request: HttpRequest) -> MultiValueDict[str, str] | None:
    draft = request.session.get(SESSION_KEY)
    if not draft or draft["path"] != request.path or not request.user.is_authenticated:
        return None
    # A live page's refresh must draw the same values, or it would wipe them from the screen.
    if not _is_background(request):
        if draft["shown"] or request.method != "GET":
            del request.session[SESSION_KEY]
            return None
        request.session[SESSION_KEY] = {**draft, "shown": True}
        messages.warning(
            request,
            "You had been signed out, so this was not sent. "
            "What you typed is below: check it, and send it again.",
        )
    return MultiValueDict(draft["values"])
