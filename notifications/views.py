from typing import cast

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core.paginator import Paginator
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from . import trials, watchdog
from .forms import ReadForm, route_forms
from .models import InboxItem, Post


def _person_id(request: HttpRequest) -> int:
    return cast(int, request.user.pk)


@require_safe
def inbox(request: HttpRequest) -> HttpResponse:
    items = InboxItem.objects.filter(person=_person_id(request)).select_related("post")
    page = Paginator(items.order_by("-pk"), 30).get_page(request.GET.get("page"))
    return render(request, "notifications/inbox.html", {"page": page})


@require_POST
def mark_read(request: HttpRequest) -> HttpResponse:
    form = ReadForm(request.POST)
    if form.is_valid():
        unread = InboxItem.objects.filter(person=_person_id(request), unread=True)
        unread.filter(pk__lte=form.cleaned_data["through"]).update(unread=False)
    return redirect("notifications:inbox")


@require_http_methods(["GET", "HEAD", "POST"])
def channels(request: HttpRequest) -> HttpResponse:
    person_id = _person_id(request)
    forms = route_forms(person_id, request.POST if request.method == "POST" else None)
    if all(form.is_valid() for form in forms):
        for form in forms:
            form.save()
        messages.success(request, "Your channels are saved.")
        if "test" in request.POST and not trials.try_channels(person_id):
            messages.warning(request, "A test went out a moment ago. Wait half a minute.")
        return redirect("notifications:channels")
    test = Post.objects.filter(key=trials.key_for(person_id)).order_by("pk").last()
    context = {
        "forms": forms,
        "form": next((form for form in forms if form.errors), None),
        "test": test,
        "deliveries": test.deliveries.order_by("pk") if test else [],
    }
    return render(request, "notifications/channels.html", context)


@login_not_required
@require_safe
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    try:
        age = watchdog.sweep_age()
    except DatabaseError:
        return HttpResponse("The database does not answer.\n", "text/plain", status=503)
    if age is None:
        return HttpResponse("No sweep has finished yet.\n", "text/plain", status=503)
    words = f"The last sweep finished {age.total_seconds():.0f} s ago.\n"
    return HttpResponse(words, "text/plain", status=200 if age <= watchdog.LATE_AFTER else 503)
