"""Inputs that several of these pages have."""

from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator

from diversion.pages.forms import DateInput
from diversion.review.scope import Scope

EARLIEST, LATEST = date(1970, 1, 1), date(2199, 12, 31)


class DayField(forms.DateField):
    widget = DateInput
    default_validators = [
        MinValueValidator(EARLIEST, f"Enter a date in {EARLIEST.year} or later."),
        MaxValueValidator(LATEST, f"Enter a date in {LATEST.year} or earlier."),
    ]


class IdField(forms.IntegerField):
    widget = forms.HiddenInput

    def __init__(self) -> None:
        super().__init__(required=False, min_value=1, max_value=2**63 - 1)


class ScopedForm(forms.Form):
    """Narrows a scope by hospital, category and days."""

    any_category = "All"

    hospital = forms.TypedChoiceField(required=False, coerce=int, empty_value=None)
    category = forms.ChoiceField(required=False)
    first = DayField(label="From", required=False)
    last = DayField(label="To", required=False)

    def __init__(self, data: Any, scope: Scope) -> None:
        super().__init__(data)
        self.scope = scope
        self.offer("hospital", [(each.pk, each.name) for each in scope.hospitals])
        categories = [(id_, each.name) for id_, each in scope.categories.items()]
        self.offer("category", categories, blank=self.any_category)

    def offer(self, name: str, choices: list[tuple[Any, str]], blank: str = "All") -> None:
        self.fields[name].choices = [("", blank), *choices]  # type: ignore[attr-defined]

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", "Enter a day that is not before the first.")

    def filters(self) -> dict[str, str]:
        """What was chosen, in words."""
        chosen = {}
        for field in self.visible_fields():
            if value := self.cleaned_data[field.name]:
                names = dict(getattr(field.field, "choices", ()))
                chosen[str(field.label)] = str(names.get(value, value))
        return chosen
