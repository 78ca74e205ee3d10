from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from diversion.board.keys import agencies_for
from diversion.directory.authority import MANAGING_ROLES
from diversion.directory.models import Agency, Organization
from diversion.pages.forms import refusals_on
from diversion.pages.guards import require_role, signed_in
from notifications import trials
from notifications.models import Delivery, Webhook

from . import acts
from .forms import TopicsForm, WebhookForm
from .models import Subscription
from .topics import agencies_seen_from, agency_topic, topics_of


def _followed(request: HttpRequest, agency: Agency) -> set[str]:
    subscriptions = Subscription.objects.filter(person=signed_in(request), agency=agency)
    return set(subscriptions.values_list("topic", flat=True))


def _labels(agency: Agency, topics: set[str]) -> list[str]:
    return (
        [label for topic, label in topics_of(agency).items() if topic in topics] if topics else []
    )


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    access = signed_in(request).access
    agencies = agencies_seen_from(access.home_agency_ids)
    context = {
        "agencies": [(each, _labels(each, _followed(request, each))) for each in agencies],
        "managed": Organization.objects.filter(pk__in=access.where(MANAGING_ROLES)),
    }
    return render(request, "subscriptions/index.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def choose(request: HttpRequest, slug: str) -> HttpResponse:
    person = signed_in(request)
    agency = get_object_or_404(Agency, slug=slug)
    if agency not in agencies_seen_from(person.access.home_agency_ids):
        raise Http404
    data = request.POST if request.method == "POST" else None
    form = TopicsForm(data, agency, _followed(request, agency))
    if form.is_valid():
        with refusals_on(form):
            acts.follow(agency, form.topics, actor=person)
            messages.success(request, "Your subscriptions are saved.")
            return redirect("subscriptions:index")
    return render(request, "subscriptions/agency.html", {"agency": agency, "form": form})


@require_http_methods(["GET", "HEAD", "POST"])
def webhooks(request: HttpRequest, pk: int) -> HttpResponse:
    require_role(request, pk, MANAGING_ROLES, operator=True)
    organization = get_object_or_404(Organization, pk=pk)
    form = WebhookForm(
        request.POST if request.method == "POST" else None, agencies_for(organization)
    )
    if form.is_valid():
        with refusals_on(form):
            acts.add_webhook(organization, **form.cleaned_data, actor=signed_in(request))
            messages.success(request, "The webhook is added. Give its secret to your system.")
            return redirect("subscriptions:webhooks", pk)
    agencies = {agency_topic(agency): agency for agency in Agency.objects.all()}
    deliveries = Delivery.objects.filter(person=None).select_related("post").order_by("-pk")
    context = {
        "organization": organization,
        "form": form,
        "any_host_allowed": bool(settings.WEBHOOK_ORIGINS),
        "webhooks": [
            (webhook, agencies[webhook.topic], deliveries.filter(lane=webhook.lane)[:5])
            for webhook in Webhook.objects.filter(organization_id=pk).order_by("pk")
        ],
    }
    return render(request, "subscriptions/webhooks.html", context)


def _managed_webhook(request: HttpRequest, pk: int) -> Webhook:
    webhook = get_object_or_404(Webhook, pk=pk)
    require_role(request, webhook.organization_id, MANAGING_ROLES, operator=True)
    return webhook


@require_POST
def try_webhook(request: HttpRequest, pk: int) -> HttpResponse:
    webhook = _managed_webhook(request, pk)
    if not trials.try_webhook(webhook):
        messages.warning(request, "A test went out a moment ago. Wait half a minute.")
    return redirect("subscriptions:webhooks", webhook.organization_id)


@require_POST
def remove_webhook(request: HttpRequest, pk: int) -> HttpResponse:
    webhook = _managed_webhook(request, pk)
    acts.remove_webhook(webhook, actor=signed_in(request))
    messages.success(request, "The webhook is removed.")
    return redirect("subscriptions:webhooks", webhook.organization_id)
