"""Which area a page is about, and the frame that every such page has."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from diversion.pages.guards import signed_in
from diversion.review.scope import Scope
from diversion.workflow import clock


class ScopedPage:
    """The area that `?agency=` names, or the person's first."""

    def __init__(self, request: HttpRequest) -> None:
        self.request = request
        self.person = signed_in(request)
        self.scopes = Scope.open_to(self.person)
        if not self.scopes:
            raise PermissionDenied("This page is for the staff of hospitals and EMS agencies.")
        slug = request.GET.get("agency") or self.scopes[0].agency.slug
        try:
            self.scope = next(scope for scope in self.scopes if scope.agency.slug == slug)
        except StopIteration:
            raise Http404 from None
        clock.catch_up()

    def render(self, template: str, **context: Any) -> HttpResponse:
        frame = {"scope": self.scope, "scopes": self.scopes, "zone": self.scope.agency.zone}
        return render(self.request, template, frame | context)
