"""Lets a visitor be anyone, and read everyone's mail. Outside the demo these pages are missing."""

from collections.abc import Callable
from email.message import EmailMessage
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST, require_safe

from diversion.board.keys import issue_display
from diversion.board.models import Display
from diversion.directory.attachments import download
from diversion.directory.models import Agency, Grant, Hospital, Person
from diversion.pages.paging import paginate
from diversion.policy.vocabulary import Role
from diversion.workflow import clock
from diversion.workflow.models import Diversion
from portal.accounts.drafts import mark_author

from . import mail
from .cast import OPERATOR_EMAIL, PIN

View = Callable[..., HttpResponseBase]


def demo_only(view: View) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        if not settings.DEMO:
            raise Http404
        return view(request, **kwargs)

    return login_not_required(guarded)


@demo_only
@require_safe
def start(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    clock.catch_up()
    hospitals = Hospital.objects.active().select_related("agency").order_by("pk")
    hospital = get_object_or_404(hospitals, pk=pk) if pk else _usual_hospital(request)
    agency = hospital.agency
    context = {
        "hospital": hospital,
        "agencies": [
            (each, hospitals.filter(agency=each).first())
            for each in Agency.objects.order_by("name")
        ],
        "neighbors": hospitals.filter(agency=agency),
        "live": Diversion.objects.live().filter(hospital=hospital),
        "hospital_staff": _one_of_each([hospital.pk]),
        "others": _one_of_each([agency.pk, *agency.providers.values_list("pk", flat=True)]),
        "operator": Person.objects.filter(email=OPERATOR_EMAIL).first(),
        "pin": PIN,
        "next": request.GET.get("next", ""),
    }
    return render(request, "demo/start.html", context)


@demo_only
@require_POST
def become(request: HttpRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(Person, pk=pk, is_active=True)
    login(request, person)
    wanted = request.POST.get("next", "")
    is_ours = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None)
    response = redirect(wanted if is_ours else "/")
    mark_author(request, response, person)
    return response


@demo_only
@require_POST
def wall(request: HttpRequest, pk: int) -> HttpResponse:
    """A display's link is shown only once, so each visitor gets a new one."""
    agency = get_object_or_404(Agency, pk=pk)
    name = f"Demo wall {Display.objects.count() + 1}"
    _, secret = issue_display(agency, name, agency, actor=Person.objects.get(email=OPERATOR_EMAIL))
    return redirect(reverse("board:display", query={"key": secret}))


@demo_only
@require_safe
def mailbox(request: HttpRequest) -> HttpResponse:
    page = paginate(request, mail.numbers(), per_page=25)
    letters = [(number, mail.read(number)) for number in page]
    return render(request, "demo/mailbox.html", {"page": page, "letters": letters})


@demo_only
@require_safe
def letter(request: HttpRequest, number: int) -> HttpResponse:
    message = _letter(number)
    body = message.get_body(("plain",))
    context = {
        "number": number,
        "letter": message,
        "text": body.get_content() if body else "",
        "enclosures": [part.get_filename() for part in message.iter_attachments()],
    }
    return render(request, "demo/letter.html", context)


@demo_only
@require_safe
def enclosure(request: HttpRequest, number: int, position: int) -> HttpResponseBase:
    part = dict(enumerate(_letter(number).iter_attachments(), 1)).get(position)
    content = part and part.get_payload(decode=True)
    if part is None or not isinstance(content, bytes):
        raise Http404
    return download(part.get_filename("attachment"), part.get_content_type(), content)


def _letter(number: int) -> EmailMessage:
    try:
        return mail.read(number)
    except FileNotFoundError:
        raise Http404 from None


def _usual_hospital(request: HttpRequest) -> Hospital:
    """The visitor's own hospital, else the first under their agency, else the first of all."""
    hospitals = Hospital.objects.active().order_by("pk")
    choices = [hospitals]
    if isinstance(person := request.user, Person):
        own = hospitals.filter(grants__person=person)
        choices = [own, hospitals.filter(agency__in=person.access.home_agency_ids), hospitals]
    if hospital := next(filter(None, (each.first() for each in choices)), None):
        return hospital
    raise Http404


def _one_of_each(organization_ids: list[int]) -> list[Grant]:
    grants = Grant.objects.filter(organization__in=organization_ids, person__is_active=True)
    first = {grant.role: grant for grant in grants.select_related("person").order_by("-pk")}
    return [first[role] for role in Role if role in first]
