"""The few words that go with a decision. Each field is named for its act's argument."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms

from diversion.directory.models import Hospital
from diversion.policy.schema import Category

from . import fields


class NoteForm(forms.Form):
    note = fields.text_field("Note")


class ReasonForm(forms.Form):
    reason = fields.text_field("Reason", "Say why.")


class OptionalReasonForm(forms.Form):
    reason = fields.text_field("Reason")


class SuspensionForm(forms.Form):
    def __init__(self, data: Mapping[str, Any] | None, categories: Mapping[str, Category]) -> None:
        super().__init__(data)
        self.fields["category"] = forms.ChoiceField(
            label="Category",
            choices=[(key, category.name) for key, category in categories.items()],
            widget=forms.RadioSelect,
            error_messages={"required": "Choose one."},
        )
        self.fields["reason"] = fields.text_field("Reason", "Say why.")


class HospitalChoiceForm(forms.Form):
    def __init__(self, data: Mapping[str, Any] | None, hospitals: Iterable[Hospital]) -> None:
        super().__init__(data)
        self._hospitals = {str(hospital.pk): hospital for hospital in hospitals}
        self.fields["hospital"] = forms.TypedChoiceField(
            label="Hospital",
            choices=[("", "Choose a hospital"), *self._hospitals.items()],
            coerce=self._hospitals.get,
            error_messages={"required": "Choose one.", "invalid_choice": "Choose one."},
        )
