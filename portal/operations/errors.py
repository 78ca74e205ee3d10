"""Error pages that must say whose fault it is."""

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.views import defaults


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django takes any failure to save a session for a sign-out in another tab, and answers 400.

    If the database went away, the request was fine, and the page must say to try again or phone.
    """
    cause: BaseException | None = exception
    while cause and not isinstance(cause, InterfaceError | OperationalError):
        cause = cause.__context__
    return defaults.server_error(request) if cause else defaults.bad_request(request, exception)
