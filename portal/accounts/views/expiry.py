"""Before and after a session runs out."""

from http import HTTPStatus
from typing import cast

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from diversion.pages.guards import signed_in
from portal.accounts import drafts
from portal.accounts.sessions import SessionStore


@require_safe
def session(request: HttpRequest) -> HttpResponse:
    """How long is left. Asking counts as activity, unless it is asked in the background."""
    return JsonResponse({"seconds_left": cast("SessionStore", request.session).seconds_left})


@require_http_methods(["GET", "POST"])
def draft(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    kept = drafts.kept_for(person)
    if kept is None:
        return redirect(settings.LOGIN_REDIRECT_URL)
    if request.method == "GET":
        return render(request, "accounts/draft.html", {"draft": kept})
    drafts.discard(person)
    if "discard" in request.GET:
        return redirect(settings.LOGIN_REDIRECT_URL)
    # The browser repeats its POST at the form's own address, where every usual check applies.
    return HttpResponseRedirect(kept.path, status=HTTPStatus.TEMPORARY_REDIRECT)
