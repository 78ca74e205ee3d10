import re
from typing import Any

import phonenumbers
from django import forms
from django.core.validators import validate_email

from diversion.directory.models import Agency
from diversion.directory.uploads import UploadForm
from diversion.policy.loader import LARGEST_FILE_KB, PolicyError, decode, parse_policy
from diversion.policy.mistakes import Mistake
from diversion.policy.spans import span_in_words

from .lookup import terms_for

_DIALABLE = phonenumbers.ValidationResult.IS_POSSIBLE
_TYPED_SPAN = re.compile(
    r"(\d+) *(?:(?P<m>m|mins?|minutes?)|(?P<h>h|hrs?|hours?)|(?P<d>d|days?)"
    r"|(?P<bd>bd|business days?))",
    re.ASCII | re.IGNORECASE,
)


class PolicyUploadForm(UploadForm):
    purpose = "policy"
    source: str

    def __init__(self, *args: Any, agency: Agency, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.agency = agency
        self.mistakes: list[Mistake] = []
        self.fields["file"].label = "Policy file"
        self.fields["file"].help_text = f"A .toml file, up to {LARGEST_FILE_KB} KB."

    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        try:
            self.source = decode(bytes(self.upload.content))
            given = parse_policy(self.source).id
        except PolicyError as error:
            self.mistakes = list(error.mistakes)
            self.add_error("file", "Nothing was loaded. Correct the file, and choose it again.")
        else:
            if given != self.agency.slug:
                cause = f'This file\'s id is "{given}". Your agency\'s is "{self.agency.slug}".'
                self.add_error("file", cause)


class PhoneField(forms.CharField):
    def to_python(self, value: Any) -> str:
        if not (text := super().to_python(value)):
            return ""
        invalid = forms.ValidationError("Enter a phone number with its area code.")
        try:
            number = phonenumbers.parse(text, "US")
        except phonenumbers.NumberParseException as error:
            raise invalid from error
        if phonenumbers.is_possible_number_with_reason(number) != _DIALABLE:
            raise invalid
        return phonenumbers.format_out_of_country_calling_number(number, "US").removeprefix("1 ")


class AddressesField(forms.CharField):
    def clean(self, value: Any) -> list[str]:
        addresses = list(dict.fromkeys(re.findall(r"[^\s,;]+", super().clean(value))))
        for address in addresses:
            try:
                validate_email(address)
            except forms.ValidationError as error:
                raise forms.ValidationError(f'"{address}" is not an email address.') from error
        return addresses


class SpanField(forms.CharField):
    """Takes "2 hours" as well as "2h". Anything else is passed on, for the act to refuse."""

    def to_python(self, value: Any) -> str:
        text = super().to_python(value) or ""
        typed = _TYPED_SPAN.fullmatch(text)
        return f"{typed[1]}{typed.lastgroup}" if typed else text


class SettingsForm(forms.Form):
    board_of_record = forms.BooleanField(label="This portal is our board of record", required=False)

    def __init__(self, *args: Any, agency: Agency, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["board_of_record"] = agency.board_of_record
        terms = terms_for(agency)
        outside = terms.policy.status_of_record.name
        self.fields["board_of_record"].help_text = (
            f"Hospitals will no longer be reminded to enter each change in {outside}. "
            "Choose this only once crews and dispatchers go by this portal."
        )
        for key, contact in terms.policy.contacts.items():
            self.fields[f"phone_{key}"] = PhoneField(
                label=contact.name,
                help_text=f"If blank: {contact.phone}" if contact.phone else "None in the policy.",
                initial=agency.phones.get(key),
                required=False,
                max_length=40,
                widget=forms.TextInput({"type": "tel", "class": "input-medium"}),
            )
        for key, name in terms.policy.recipients.items():
            self.fields[f"recipient_{key}"] = AddressesField(
                label=name,
                initial=", ".join(agency.recipients.get(key, ())),
                required=False,
                max_length=2000,
            )
        for key, default in terms.defaults.items():
            self.fields[f"timing_{key}"] = SpanField(
                label=default.name,
                help_text=f"If blank: {span_in_words(default.value)}",
                initial=agency.timings.get(key),
                required=False,
                max_length=30,
                widget=forms.TextInput({"class": "input-short"}),
            )

    def group(self, kind: str) -> dict[str, forms.BoundField]:
        """The fields of one kind, by the id that the policy file uses."""
        prefix = f"{kind}_"
        return {n.removeprefix(prefix): self[n] for n in self.fields if n.startswith(prefix)}

    def entered(self, kind: str) -> dict[str, Any]:
        return {key: self.cleaned_data[field.name] for key, field in self.group(kind).items()}
