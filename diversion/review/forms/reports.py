from datetime import datetime
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils import timezone

from diversion.review.hours.reports import closing_the_ed
from diversion.review.hours.warning import saturation_categories
from diversion.review.periods import DAY, Period
from diversion.review.scope import Scope
from diversion.tables.times import at_time, instants
from diversion.workflow.models import Diversion

from .fields import EARLIEST, LATEST, DayField, ScopedForm


class PeriodForm(ScopedForm):
    """Days that are left empty become the latest `usual` ones. No report runs past today."""

    def __init__(self, data: QueryDict, scope: Scope, *, usual: int, longest: int) -> None:
        super().__init__(data, scope)
        self.usual, self.longest = usual, longest

    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        zone = self.scope.agency.zone
        today = timezone.localdate(timezone=zone)
        last = min(self.cleaned_data["last"] or today, today)
        first = self.cleaned_data["first"] or last - (self.usual - 1) * DAY
        self.period = Period(first, last, zone)
        if first > today:
            self.add_error("first", "Enter a day that has begun.")
        elif self.period.day_count > self.longest:
            self.add_error("first", f"This report covers up to {self.longest:,} days at a time.")
        else:
            self.cleaned_data |= {"first": first, "last": last}
            self.data = {**self.data.dict(), "first": first, "last": last}  # type: ignore[attr-defined]

    def diversions(self) -> QuerySet[Diversion]:
        chosen = {name: self.cleaned_data[name] for name in ("hospital", "category")}
        return self.scope.diversions().filter(**{k: v for k, v in chosen.items() if v})


class WarningForm(PeriodForm):
    any_category = "Any ED saturation"

    def narrowed(self) -> Scope:
        hospital = self.cleaned_data["hospital"]
        return Scope(self.scope.agency, frozenset({hospital})) if hospital else self.scope

    def categories(self) -> list[str]:
        chosen = self.cleaned_data["category"]
        return [chosen] if chosen else saturation_categories(self.scope)


class StateForm(forms.Form):
    year = forms.IntegerField(min_value=EARLIEST.year, max_value=LATEST.year)
    categories = forms.MultipleChoiceField(
        label="Categories to count",
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one category."},
    )

    def __init__(self, data: QueryDict, scope: Scope) -> None:
        if "year" not in data:
            data = data.copy()
            data["year"] = str(timezone.localdate(timezone=scope.agency.zone).year)
            data.setlist("categories", closing_the_ed(scope))
        super().__init__(data)
        offered = [(id_, each.name) for id_, each in scope.categories.items() if each.offered]
        self.fields["categories"].choices = offered  # type: ignore[attr-defined]


class MomentForm(forms.Form):
    day = DayField()
    time = forms.CharField(
        max_length=30,
        help_text="Such as 02:14 or 2:14 PM.",
        widget=forms.TextInput(attrs={"class": "input-short", "autocomplete": "off"}),
    )

    def __init__(self, data: Any, scope: Scope) -> None:
        super().__init__(data)
        self.zone = scope.agency.zone
        self.moments: list[datetime] = []

    def clean(self) -> None:
        """A time in the repeated autumn hour has two moments, and the page shows both."""
        if self.errors:
            return
        try:
            reading = at_time(self.cleaned_data["day"], self.cleaned_data["time"])
            self.moments = [each for each in instants(reading, self.zone) if each <= timezone.now()]
        except ValueError as error:
            raise forms.ValidationError({"time": str(error)}) from None
        if not self.moments:
            self.add_error("time", "That moment is still to come.")
