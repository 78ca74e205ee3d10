"""The ways to close a duty. Each field is named for the argument of the act that takes it."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django import forms

from diversion.policy.criteria import questions_for
from diversion.policy.spans import describe_span
from diversion.rulebook.lookup import terms_for
from diversion.workflow.models import Duty

from . import fields

_INTERVALS = [timedelta(minutes=minutes) for minutes in (15, 30, 45, 60, 90, 120, 180, 240, 480)]


def _question_to_confirm(duty: Duty) -> str:
    terms = duty.diversion.terms if duty.diversion else terms_for(duty.agency)
    categories = [duty.diversion.rules] if duty.diversion else terms.policy.categories.values()
    for category in categories:
        for reason in (None, *category.reasons.values()):
            if question := questions_for(category, reason).get(duty.confirms):
                return question.ask
    return duty.title


class DutyForm(forms.Form):
    """A duty's form that asks for nothing but the press of its button."""

    def __init__(self, data: Mapping[str, Any] | None, duty: Duty) -> None:
        super().__init__(data)
        self.fields |= self.fields_for(duty)

    def fields_for(self, duty: Duty) -> dict[str, forms.Field]:
        return {}


class TaskForm(DutyForm):
    note = fields.text_field("Note")

    def fields_for(self, duty: Duty) -> dict[str, forms.Field]:
        if not duty.confirms:
            return {}
        return {"confirmed": fields.yes_no_field(_question_to_confirm(duty))}


class CallForm(DutyForm):
    token = fields.token_field()
    reached = fields.line_field("Whom you reached", "Enter their name, or choose “No answer”.")
    agreed = fields.text_field("What was agreed")

    def fields_for(self, duty: Duty) -> dict[str, forms.Field]:
        added: dict[str, forms.Field] = {}
        if duty.confirms:
            added["confirmed"] = fields.yes_no_field(_question_to_confirm(duty))
        if duty.every:
            others = [each for each in _INTERVALS if each != duty.every]
            added["next_in"] = forms.TypedChoiceField(
                label="Next call, as agreed",
                required=False,
                choices=[
                    ("", f"In {describe_span(duty.every)}, as before"),
                    *((each.seconds, f"In {describe_span(each)}") for each in others),
                ],
                coerce=lambda seconds: timedelta(seconds=int(seconds)),
                empty_value=None,
            )
        added["at"] = fields.LocalTimeField(
            "When", duty.agency.zone, required=False, help_text="Empty means just now."
        )
        return added


class UnansweredCallForm(CallForm):
    """The same form, sent by its "No answer" button."""

    def __init__(self, data: Mapping[str, Any] | None, duty: Duty) -> None:
        super().__init__(data, duty)
        for field in self.fields.values():
            field.required = False


class CountersignForm(DutyForm):
    initials = fields.initials_field()


class NotNeededForm(DutyForm):
    prefix = "not_needed"
    note = fields.text_field("Why it is not needed", "Say why.")


class AskForm(forms.Form):
    note = fields.text_field("Note")

    def __init__(self, data: Mapping[str, Any] | None, zone: ZoneInfo, *, dated: bool) -> None:
        super().__init__(data)
        if dated:
            self.fields = {"happened_at": fields.LocalTimeField("When it happened", zone)} | (
                self.fields
            )
