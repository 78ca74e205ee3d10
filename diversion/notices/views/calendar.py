"""A person's calendar link, and the feed behind it."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseNotFound
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from diversion.notices import calendars
from diversion.notices.models import CalendarLink
from diversion.pages.guards import signed_in


@never_cache
def manage(request: HttpRequest) -> HttpResponse:
    person, address = signed_in(request), ""
    match request.POST.get("act"):
        case "issue":
            key = calendars.issue_link(actor=person)
            address = settings.BASE_URL + reverse("notices:feed", query={"key": key})
        case "revoke":
            calendars.revoke_link(actor=person)
            messages.success(request, "The link no longer works.")
            return redirect("notices:calendar")
    context = {
        "link": CalendarLink.objects.filter(person=person).first(),
        "address": address,
        "deadlines": calendars.deadlines(person),
    }
    return render(request, "notices/calendar.html", context)


@login_not_required
@require_safe
@never_cache
def feed(request: HttpRequest) -> HttpResponse:
    person = calendars.holder_of(request.GET.get("key", ""))
    if person is None:
        return HttpResponseNotFound("This calendar link does not work.", content_type="text/plain")
    return HttpResponse(calendars.feed(person), content_type="text/calendar; charset=utf-8")
