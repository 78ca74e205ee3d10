import re
from typing import Any

import phonenumbers
from django import forms
from django.conf import settings
from django.db import transaction

from .addressing import routes_of
from .models import Channel, Delivery, Route

_ADDRESS_WORDS = {
    Channel.SMS: ("Mobile number", "By entering it you agree to get texts from this portal."),
    Channel.PAGER: ("Pager number or ID", "As your paging service lists it."),
    Channel.CHAT: ("Chat name or ID", "As your chat service lists it, without @ or #."),
}


class RouteForm(forms.Form):
    """One channel's card. Emptying its address turns the channel off."""

    address = forms.CharField(required=False, max_length=60)
    reminders = forms.BooleanField(required=False, label="Reminders that are not urgent")
    announcements = forms.BooleanField(required=False, label="Status changes")

    def __init__(self, data: Any, route: Route) -> None:
        initial = {name: getattr(route, name) for name in self.base_fields}
        super().__init__(data, prefix=route.channel, initial=initial)
        self.route = route
        if route.channel == Channel.EMAIL:
            del self.fields["address"]
            return
        field = self.fields["address"]
        field.label, field.help_text = _ADDRESS_WORDS[Channel(route.channel)]
        field.widget = forms.TelInput() if route.channel == Channel.SMS else field.widget

    def clean_address(self) -> str:
        address: str = self.cleaned_data["address"]
        if address and self.route.channel == Channel.SMS:
            return _mobile_number(address)
        if not re.fullmatch(r"(-?\w[\w.-]*)?", address, re.ASCII):
            raise forms.ValidationError("Use only letters, digits, periods, hyphens and _.")
        return address

    @transaction.atomic
    def save(self) -> None:
        person, channel = self.route.person_id, self.route.channel
        if "address" in self.changed_data:
            unsent = Delivery.objects.filter(person=person, lane=channel)
            unsent.exclude(address=self.cleaned_data["address"]).skip("The address was changed")
        if self.cleaned_data.get("address") == "":
            Route.objects.filter(person=person, channel=channel).delete()
        else:
            Route.objects.update_or_create(self.cleaned_data, person_id=person, channel=channel)


def _mobile_number(typed: str) -> str:
    wrong = forms.ValidationError("Enter a mobile number with its area code, like 951-555-0142.")
    try:
        number = phonenumbers.parse(typed, "US")
    except phonenumbers.NumberParseException:
        raise wrong from None
    if not phonenumbers.is_valid_number(number) or number.extension:
        raise wrong
    return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)


def route_forms(person_id: int, data: Any) -> list[RouteForm]:
    """A form for email, and for each channel that the operator has set up."""
    routes = routes_of([person_id])[person_id]
    return [
        RouteForm(data, routes.get(channel) or Route(person_id=person_id, channel=channel))
        for channel in (Channel.EMAIL, *settings.APPRISE_URLS)
    ]


class ReadForm(forms.Form):
    """The newest item that the page showed, so that one arriving meanwhile stays unread."""

    through = forms.IntegerField(min_value=1, max_value=2**63 - 1)
