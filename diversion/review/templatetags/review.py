from datetime import datetime, timedelta, tzinfo

from django import template

from diversion.policy.spans import describe_span

register = template.Library()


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
