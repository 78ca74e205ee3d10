import re
import secrets
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.utils.dateparse import parse_datetime

from diversion.pages.forms import DateTimeInput

NO_PATIENTS = "No patient names or identifiers."
_PLAUSIBLE_YEARS = range(2000, 2100)
_HOUR = timedelta(hours=1)


def token_field() -> forms.CharField:
    """What lets an act tell a form that was sent twice from two forms."""
    return forms.CharField(
        widget=forms.HiddenInput, required=False, max_length=64, initial=secrets.token_hex
    )


def revision_field() -> forms.IntegerField:
    return forms.IntegerField(widget=forms.HiddenInput)


def initials_field(label: str = "Your initials", **options: Any) -> forms.CharField:
    attrs = {"class": "input-initials", "autocomplete": "off", "autocapitalize": "characters"}
    return forms.CharField(
        label=label,
        max_length=6,
        widget=forms.TextInput(attrs),
        error_messages={"required": "Type the initials to sign."},
        **options,
    )


def line_field(label: str, missing: str, **options: Any) -> forms.CharField:
    return forms.CharField(
        label=label, max_length=200, error_messages={"required": missing}, **options
    )


def text_field(label: str, missing: str = "", help_text: str = NO_PATIENTS) -> forms.CharField:
    """A few lines of text, required if there is a message for when it is `missing`."""
    return forms.CharField(
        label=label,
        required=bool(missing),
        max_length=2000,
        help_text=help_text,
        widget=forms.Textarea({"rows": 2}),
        error_messages={"required": missing},
    )


def yes_no_field(label: str, **options: Any) -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        label=label,
        choices=[("True", "Yes"), ("False", "No")],
        coerce=lambda answer: answer == "True",
        empty_value=None,
        widget=forms.RadioSelect,
        error_messages={"required": "Answer yes or no."},
        **options,
    )


class LocalTimeField(forms.Field):
    """A date and time on the agency's clock, which may not be the server's."""

    widget = DateTimeInput
    default_error_messages = {"required": "Enter a date and a time."}

    def __init__(self, label: str, zone: ZoneInfo, **options: Any) -> None:
        super().__init__(label=label, **options)
        self.zone = zone

    def prepare_value(self, value: Any) -> Any:
        return value.astimezone(self.zone) if isinstance(value, datetime) else value

    def to_python(self, value: Any) -> datetime | None:
        if not value:
            return None
        try:
            typed = parse_datetime(value.strip())
        except ValueError:
            typed = None
        if typed is None or typed.year not in _PLAUSIBLE_YEARS:
            raise forms.ValidationError("Enter a real date and time, and check the year.")
        moment = typed.replace(tzinfo=typed.tzinfo or self.zone).astimezone(UTC)
        if not typed.tzinfo and moment.astimezone(self.zone).replace(tzinfo=None) != typed:
            raise forms.ValidationError("The clocks skipped that time. Enter the hour after it.")
        return moment


class HoursField(forms.DecimalField):
    """A length of time, typed in hours."""

    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(
            label=label, required=False, min_value=Decimal("0.1"), max_value=9000, **options
        )

    def prepare_value(self, value: Any) -> Any:
        return f"{round(value / _HOUR, 2):g}" if isinstance(value, timedelta) else value

    def clean(self, value: Any) -> timedelta | None:
        hours = super().clean(value)
        return None if hours is None else timedelta(minutes=round(hours * 60))


class NumbersField(forms.CharField):
    """Whole numbers with commas or spaces between them."""

    def __init__(self, label: str, **options: Any) -> None:
        hint = "Numbers with commas between them, such as 75, 62, 90."
        super().__init__(label=label, max_length=300, help_text=hint, **options)

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(str, value)) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[int] | None:
        entries = re.findall(r"[^\s,;]+", super().clean(value))
        for entry in entries:
            if not re.fullmatch(r"[0-9]{1,5}", entry):
                raise forms.ValidationError(f'"{entry}" is not a whole number such as 75.')
        return [int(entry) for entry in entries] or None
