"""The portal's routes. The floor's comes first, so that it pays least to be found."""

from django.http import HttpRequest, HttpResponse
from django.urls import path

from benchmarks.timing import milliseconds
from diversion.workflow import tasks as workflow
from notifications import tasks as notifications
from portal import urls


def one_word(request: HttpRequest) -> HttpResponse:
    return HttpResponse("word")


def time_sweeps(request: HttpRequest) -> HttpResponse:
    """Run what a worker runs every few seconds, and answer with how long that took."""
    return HttpResponse(str(milliseconds(workflow.sweep) + milliseconds(notifications.sweep)))


urlpatterns = [path("one-word", one_word), *urls.urlpatterns, path("time-sweeps", time_sweeps)]
