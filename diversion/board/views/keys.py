"""Where a manager issues and revokes wall displays' links and API tokens."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from diversion.board import keys
from diversion.board.models import Display, Scope, Token
from diversion.directory.authority import Authority
from diversion.directory.models import Organization
from diversion.pages.forms import refusals_on
from diversion.pages.guards import signed_in


class DisplayForm(forms.Form):
    name = forms.CharField(
        label="Where it will hang", max_length=100, help_text="For example, ED nurses' station."
    )

    def __init__(self, organization: Organization, data: Any) -> None:
        super().__init__(data)
        self.agencies = {agency.slug: agency for agency in keys.agencies_for(organization)}
        self.fields["agency"] = forms.ChoiceField(
            label="Board", choices=[(slug, each.name) for slug, each in self.agencies.items()]
        )


class TokenForm(forms.Form):
    name = forms.CharField(
        label="System that will use it", max_length=100, help_text="For example, Dispatch CAD."
    )
    requests_per_minute = forms.IntegerField(
        label="Requests a minute, at most", min_value=1, max_value=60_000, initial=Token.USUAL_RATE
    )

    def __init__(self, organization: Organization, data: Any) -> None:
        super().__init__(data)
        self.fields["scopes"] = forms.MultipleChoiceField(
            label="What it may read",
            choices=[(scope.value, scope.label) for scope in keys.scopes_for(organization)],
            initial=[Scope.STATUS.value],
            widget=forms.CheckboxSelectMultiple,
        )
        self.order_fields(["name", "scopes"])


def _managed(request: HttpRequest, pk: int) -> Organization:
    authority = Authority.of(signed_in(request))
    organization = get_object_or_404(authority.known(), pk=pk)
    if not authority.manages(pk):
        raise PermissionDenied(f"This page is for the managers of {organization}.")
    return organization


def _posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def displays(request: HttpRequest, organization: int) -> HttpResponse:
    owner = _managed(request, organization)
    form, link = DisplayForm(owner, _posted(request)), ""
    if form.is_valid():
        with refusals_on(form):
            name, agency = form.cleaned_data["name"], form.agencies[form.cleaned_data["agency"]]
            _, secret = keys.issue_display(owner, name, agency, actor=signed_in(request))
            link = request.build_absolute_uri(reverse("board:display", query={"key": secret}))
    working = Display.objects.filter(organization=owner, revoked_at=None).select_related("agency")
    context = {"organization": owner, "form": form, "secret": link, "keys": working}
    return render(request, "board/displays.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def tokens(request: HttpRequest, organization: int) -> HttpResponse:
    owner = _managed(request, organization)
    form, secret = TokenForm(owner, _posted(request)), ""
    if form.is_valid():
        with refusals_on(form):
            _, secret = keys.issue_token(owner, **form.cleaned_data, actor=signed_in(request))
    working = Token.objects.filter(organization=owner, revoked_at=None)
    context = {"organization": owner, "form": form, "secret": secret, "keys": working}
    return render(request, "board/tokens.html", context)


@require_POST
def revoke_display(request: HttpRequest, organization: int, pk: int) -> HttpResponse:
    display = get_object_or_404(Display, organization=_managed(request, organization), pk=pk)
    keys.revoke(display, actor=signed_in(request))
    messages.success(request, f'Revoked "{display}". Its screen goes blank within seconds.')
    return redirect("board:displays", organization)


@require_POST
def revoke_token(request: HttpRequest, organization: int, pk: int) -> HttpResponse:
    token = get_object_or_404(Token, organization=_managed(request, organization), pk=pk)
    keys.revoke(token, actor=signed_in(request))
    messages.success(request, f'Revoked "{token}". It has stopped working.')
    return redirect("board:tokens", organization)
