from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from diversion.directory.acts.organizations import add_provider, update_provider
from diversion.directory.forms.organizations import ProviderForm
from diversion.directory.models import Provider
from diversion.pages.forms import refusals_on
from diversion.pages.guards import signed_in

from .guards import authority_of, overseen_agencies, require_overseeing


def index(request: HttpRequest) -> HttpResponse:
    agencies = overseen_agencies(request)
    form = ProviderForm(request.POST or None, agencies=agencies)
    if form.is_valid():
        with refusals_on(form):
            provider = add_provider(actor=signed_in(request), **form.cleaned_data)
            messages.success(request, f"Added {provider}.")
            return redirect("directory:providers")
    providers = Provider.objects.filter(agency__in=agencies).select_related("agency")
    context = {"form": form, "providers": providers.order_by("name")}
    return render(request, "directory/providers.html", context)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    provider = get_object_or_404(Provider, pk=pk, pk__in=authority_of(request).known())
    require_overseeing(request, provider.agency)
    form = ProviderForm(request.POST or None, initial=ProviderForm.initial_for(provider))
    if form.is_valid():
        with refusals_on(form):
            update_provider(provider, actor=signed_in(request), **form.cleaned_data)
            messages.success(request, f"Saved {provider}.")
            return redirect("directory:providers")
        provider.refresh_from_db()
    return render(request, "directory/provider.html", {"form": form, "provider": provider})
