from datetime import datetime, timedelta, tzinfo
from typing import NamedTuple

from django import template
from django.http import HttpRequest
from django.urls import reverse

from diversion.policy.spans import describe_span
from diversion.review.scope import Scope

register = template.Library()

_PERIOD = ("hospital", "category", "first", "last")
# Each report's label and view, and the filters that it takes over from the present page.
_REPORTS = (
    ("Hours", "review:reports", _PERIOD),
    ("By month", "review:months", _PERIOD),
    ("Patterns", "review:patterns", _PERIOD),
    ("Timeline", "review:side_by_side", ("category",)),
    ("Past board", "review:past_board", ()),
    ("Early warning", "review:early_warning", ()),
    ("State report", "review:state", ()),
    ("Compliance", "audits:scorecard", _PERIOD),
    ("Committees", "audits:committees", ("hospital", "first", "last")),
    ("Site visits", "audits:visits", ("hospital",)),
)


class Tab(NamedTuple):
    label: str
    href: str
    current: bool


@register.simple_tag
def report_tabs(request: HttpRequest, scope: Scope) -> list[Tab]:
    tabs = []
    for label, view_name, kept in _REPORTS:
        query = {name: request.GET[name] for name in kept if request.GET.get(name)}
        href = reverse(view_name, query={"agency": scope.agency.slug, **query})
        tabs.append(Tab(label, href, href.partition("?")[0] == request.path))
    return tabs


@register.filter
def stored_value(value: object, zone: tzinfo) -> str:
    """A field's value, of any type, in words."""
    match value:
        case bool():
            return "yes" if value else "no"
        case datetime():
            local = value.astimezone(zone)
            return f"{local:%b} {local.day}, {local:%Y, %H:%M %Z}"
        case timedelta():
            return describe_span(value)
        case dict() if value:
            return "; ".join(
                f"{name.replace('_', ' ')}: {stored_value(each, zone)}"
                for name, each in value.items()
            )
        case None | "" | {}:
            return "empty"
    return str(value)
