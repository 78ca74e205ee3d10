from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, time
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.http import QueryDict

from diversion.directory.models import Hospital
from diversion.policy.vocabulary import Service
from diversion.review.forms.fields import DayField, ScopedForm
from diversion.review.forms.reports import PeriodForm
from diversion.review.scope import Scope
from diversion.workflow.forms import fields

from .acts import FollowUp
from .models import Grade, Visit, VisitKind
from .selection import Selection

COMMITTEES = (Service.STROKE, Service.TRAUMA)
# A follow-up falls due at the end of office hours, so that its reminders come by day.
CLOSE_OF_BUSINESS = time(17)

_QUARTER, _YEAR = 90, 366


class SelectionForm(PeriodForm):
    def __init__(self, data: QueryDict, scope: Scope) -> None:
        super().__init__(data, scope, usual=_QUARTER, longest=_YEAR)

    def selection(self) -> Selection:
        chosen = self.cleaned_data
        return Selection(self.scope, self.period, chosen["hospital"], chosen.get("category", ""))


class CommitteeForm(SelectionForm):
    committee = forms.ChoiceField(choices=[(each.value, each.label) for each in COMMITTEES])

    def __init__(self, data: QueryDict, scope: Scope) -> None:
        data = data.copy()
        data.setdefault("committee", COMMITTEES[0].value)
        super().__init__(data, scope)
        del self.fields["category"]


class VisitFilterForm(ScopedForm):
    def __init__(self, data: QueryDict, scope: Scope) -> None:
        super().__init__(data, scope)
        del self.fields["category"]

    def conditions(self) -> dict[str, object]:
        lookups = {"hospital": "hospital", "first": "held_on__gte", "last": "held_on__lte"}
        return {lookups[name]: value for name, value in self.cleaned_data.items() if value}


class VisitForm(forms.Form):
    """A choice of one is made for the person, and not shown."""

    hospital = forms.TypedChoiceField(error_messages={"required": "Choose the hospital."})
    kind = forms.TypedChoiceField(
        coerce=VisitKind,
        widget=forms.RadioSelect,
        error_messages={"required": "Choose the kind of visit."},
    )
    held_on = DayField(label="Date", error_messages={"required": "Enter the day it was held."})
    participants = fields.text_field("Who took part", help_text="Names and titles.")
    summary = fields.text_field("What was reviewed", "Say what was reviewed.")
    token = fields.token_field()

    def __init__(
        self, data: Any, offered: Mapping[Hospital, Sequence[VisitKind]], initial: dict[str, Any]
    ) -> None:
        super().__init__(data, initial=initial)
        hospitals = {str(each.pk): each for each in offered}
        kinds = [kind for kind in VisitKind if any(kind in each for each in offered.values())]
        self._offer("hospital", [(pk, each.name) for pk, each in hospitals.items()], "Choose")
        self._offer("kind", [(kind.value, kind.label) for kind in kinds])
        self.fields["hospital"].coerce = hospitals.get  # type: ignore[attr-defined]

    def _offer(self, name: str, choices: list[tuple[str, str]], prompt: str = "") -> None:
        field = self.fields[name]
        if len(choices) == 1:
            field.widget, self.initial[name] = forms.HiddenInput(), choices[0][0]
        field.choices = [("", prompt), *choices] if prompt else choices  # type: ignore[attr-defined]


class FindingForm(forms.Form):
    grade = forms.TypedChoiceField(
        label="Kind of finding",
        choices=Grade.choices(),
        coerce=Grade,
        widget=forms.RadioSelect,
        error_messages={"required": "Choose the kind of finding."},
    )
    text = fields.text_field("What was found", "Say what was found.")
    title = fields.line_field(
        "Follow-up that the hospital owes",
        "",
        required=False,
        help_text="It becomes a duty, and the hospital's administrators are reminded of it.",
    )
    due_at = DayField(
        label="Follow-up due", required=False, help_text=f"At {CLOSE_OF_BUSINESS:%H:%M} that day."
    )
    token = fields.token_field()

    def __init__(self, data: Any, visit: Visit) -> None:
        super().__init__(data)
        self.zone: ZoneInfo = visit.agency.zone
        if visit.is_internal:
            del self.fields["title"], self.fields["due_at"]

    def clean(self) -> None:
        title, day = self.cleaned_data.get("title"), self.cleaned_data.get("due_at")
        if title and not day and not self.has_error("due_at"):
            self.add_error("due_at", "Enter the day that the follow-up is due.")
        if day and not title and not self.has_error("title"):
            self.add_error("title", "Say what is owed, or clear the date.")

    def follow_up(self) -> FollowUp | None:
        day: date | None = self.cleaned_data.get("due_at")
        if day is None:
            return None
        due_at = datetime.combine(day, CLOSE_OF_BUSINESS, self.zone).astimezone(UTC)
        return FollowUp(self.cleaned_data["title"], due_at)


class WithdrawalForm(forms.Form):
    reason = fields.text_field("Why it is withdrawn", "Say why it is withdrawn.")
