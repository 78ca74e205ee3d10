"""Times, phone numbers, status words and paging, shown the same way on every page."""

from datetime import datetime, timedelta, tzinfo
from typing import Any

import phonenumbers
from django import template
from django.conf import settings
from django.core.paginator import Page
from django.utils import timezone
from django.utils.html import format_html

from diversion.policy.spans import describe_span

register = template.Library()

STATUS_WORDS = {
    "open": "Open",
    "diverting": "On diversion",
    "suspended": "Suspended",
    "not-offered": "Not offered",
    "pending": "Pending",
    "overdue": "Overdue",
    "done": "Done",
    "neutral": "",
}


def _time_element(when: datetime, text: str) -> str:
    return format_html('<time datetime="{}">{}</time>', when.isoformat(timespec="seconds"), text)


@register.filter
def moment(when: datetime | None, zone: tzinfo | None = None) -> str:
    """A full local time for records: "Dec 21, 2026, 14:05 PST"."""
    if not when:
        return ""
    local = timezone.localtime(when, zone or None)
    return _time_element(local, f"{local:%b} {local.day}, {local:%Y, %H:%M %Z}")


@register.filter
def clock(when: datetime | None, zone: tzinfo | None = None) -> str:
    """A short local time for live pages: "14:05 PST", with the day unless it is today."""
    if not when:
        return ""
    local = timezone.localtime(when, zone or None)
    today = timezone.localdate(timezone=zone or None)
    if local.year != today.year:
        return moment(when, zone)
    day = "" if local.date() == today else f"{local:%b} {local.day}, "
    return _time_element(local, f"{day}{local:%H:%M %Z}")


@register.filter
def duration(length: timedelta | None) -> str:
    return describe_span(length) if isinstance(length, timedelta) else ""


def _ticking(when: datetime, ahead: str, behind: str) -> str:
    """A distance from now that clock.js keeps current. `%` stands for the length of time."""
    distance = when - timezone.now()
    length = describe_span(abs(distance)) if abs(distance).total_seconds() >= 60 else "under 1 min"
    return format_html(
        '<time datetime="{}" data-ahead="{}" data-behind="{}">{}</time>',
        when.isoformat(timespec="seconds"),
        ahead,
        behind,
        (ahead if distance > timedelta(0) else behind).replace("%", length),
    )


@register.simple_tag
def countdown(when: datetime | None, ahead: str = "% left", behind: str = "% overdue") -> str:
    return _ticking(when, ahead, behind) if when else ""


@register.simple_tag
def elapsed(when: datetime | None, wording: str = "%") -> str:
    return _ticking(when, wording, wording) if when else ""


@register.simple_tag
def phone(number: str) -> str:
    """A number to tap and dial. The demo holds agencies' real numbers, so there it is text."""
    match = next(iter(phonenumbers.PhoneNumberMatcher(number or "", "US", leniency=0)), None)
    if settings.DEMO or match is None:
        return format_html('<span class="phone">{}</span>', number or "")
    address = phonenumbers.format_number(match.number, phonenumbers.PhoneNumberFormat.RFC3966)
    return format_html('<a class="phone" href="{}">{}</a>', address, number)


@register.simple_tag
def status(kind: str, word: str = "") -> str:
    """A status as a word, with a shape and a color behind it."""
    return format_html('<span class="tag tag-{}">{}</span>', kind, word or STATUS_WORDS[kind])


@register.inclusion_tag("components/pagination.html", takes_context=True)
def pagination(context: template.Context, page: "Page[Any]") -> dict[str, Any]:
    return {
        "request": context["request"],
        "page": page,
        "numbers": page.paginator.get_elided_page_range(page.number, on_each_side=1, on_ends=1),
    }


@register.simple_tag
def in_demo() -> bool:
    return settings.DEMO
