"""A request's form, built from its category's reasons and questions."""

from collections.abc import Mapping, Sequence
from typing import Any
from zoneinfo import ZoneInfo

from django import forms

from diversion.policy.criteria import Details
from diversion.policy.refusal import Refusal
from diversion.policy.schema import Category, Question
from diversion.policy.vocabulary import Slot
from diversion.workflow import acts, offers
from diversion.workflow.models import Diversion

from . import fields


def _question_field(question: Question, *, required: bool) -> forms.Field:
    if question.kind == "yes_no":
        return fields.yes_no_field(question.ask, required=required)
    if question.kind == "list":
        return fields.NumbersField(question.ask, required=required)
    return forms.IntegerField(label=question.ask, required=required, min_value=0, max_value=99_999)


def _answer_name(question_id: str, reason_id: str = "") -> str:
    """Two reasons may each ask a question of the same id, so a reason's field carries both."""
    return f"answer-{reason_id}-{question_id}" if reason_id else f"answer-{question_id}"


class DetailsForm(forms.Form):
    token = fields.token_field()
    reason = forms.ChoiceField(
        label="Reason",
        widget=forms.RadioSelect,
        error_messages={"required": "Choose one.", "invalid_choice": "Choose one of those listed."},
    )
    description = fields.text_field("What is happening")

    def __init__(
        self, data: Mapping[str, Any] | None, category: Category, *, answers_required: bool
    ) -> None:
        super().__init__(data)
        self.category = category
        self.reasons = offers.reasons_for(category)
        # A reason that the policy rules out is not shown, but passes: the act cites its clause.
        self.fields["reason"].choices = [(key, r.name) for key, r in category.reasons.items()]  # type: ignore[attr-defined]
        self.fields["reason"].required = bool(category.reasons)
        if len(self.reasons) == 1:
            self.initial["reason"] = next(iter(self.reasons))
        if self.reasons and all(reason.described for reason in self.reasons.values()):
            self.fields["description"] = fields.text_field("What is happening", "Describe it.")

        self.chosen = (data or {}).get("reason", "")
        for key, question in category.questions.items():
            self.fields[_answer_name(key)] = _question_field(question, required=answers_required)
        for reason_id, reason in self.reasons.items():
            for key, question in reason.questions.items():
                field = _question_field(question, required=answers_required)
                self.fields[_answer_name(key, reason_id)] = field

    def questions(self, reason_id: str = "") -> list[forms.BoundField]:
        """The fields that a reason adds or, with none, those that the category always asks."""
        asked = self.reasons[reason_id].questions if reason_id else self.category.questions
        return [self[_answer_name(key, reason_id)] for key in asked]

    def _answer_names(self, reason_id: str) -> dict[str, str]:
        own = self.reasons[reason_id].questions if reason_id in self.reasons else {}
        always = {key: _answer_name(key) for key in self.category.questions}
        return always | {key: _answer_name(key, reason_id) for key in own}

    def clean(self) -> None:
        # Whatever was typed under a reason that was then left is hidden, and must not block.
        for reason_id in self.reasons.keys() - {self.chosen}:
            for field in self.questions(reason_id):
                self.errors.pop(field.name, None)

    def details(self) -> Details:
        typed = self.cleaned_data
        answers = {key: typed[name] for key, name in self._answer_names(self.chosen).items()}
        return Details(
            reason=typed["reason"],
            description=typed["description"],
            answers={key: answer for key, answer in answers.items() if answer is not None},
            expected=typed.get("expected"),
            planned_start=typed.get("planned_start"),
        )

    def refuse(self, refusal: Refusal) -> None:
        name = self._answer_names(self.chosen).get(refusal.field, refusal.field)
        if name in self.fields:
            # A refused answer begins with its question, which the field's label already gives.
            self.add_error(name, str(refusal).removeprefix(f"{self[name].label} "))
        else:
            self.add_error(None, str(refusal))


class RequestForm(DetailsForm):
    expected = fields.HoursField("Hours it is expected to last")
    revision = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(
        self,
        data: Mapping[str, Any] | None,
        category: Category,
        zone: ZoneInfo,
        *,
        signs: bool,
        plannable: bool,
        answers_required: bool,
    ) -> None:
        super().__init__(data, category, answers_required=answers_required)
        if plannable and any(reason.plannable for reason in self.reasons.values()):
            self.fields["planned_start"] = fields.LocalTimeField(
                "Planned start", zone, required=False, help_text="Empty means now."
            )
        if signs:
            self.fields["initials"] = fields.initials_field()

    def start_from(self, diversion: Diversion) -> None:
        for name in ("reason", "description", "expected", "planned_start"):
            self.initial[name] = getattr(diversion, name)
        for key, name in self._answer_names(diversion.reason).items():
            self.initial[name] = diversion.answers.get(key)


class PaperForm(DetailsForm):
    """A downtime sheet, copied in afterward."""

    def __init__(
        self,
        data: Mapping[str, Any] | None,
        category: Category,
        zone: ZoneInfo,
        slots: Sequence[Slot],
    ) -> None:
        super().__init__(data, category, answers_required=False)
        self.slots = slots
        self.fields["started_at"] = fields.LocalTimeField("Went on diversion", zone)
        self.fields["ended_at"] = fields.LocalTimeField("Re-opened", zone)
        for slot in slots:
            self.fields |= {
                f"{slot}-name": fields.line_field(f"Name ({slot.label})", "", required=False),
                f"{slot}-title": fields.line_field("Title", "", required=False),
                f"{slot}-initials": fields.initials_field("Initials", required=False),
            }

    def signature_lines(self) -> list[list[forms.BoundField]]:
        parts = ("name", "title", "initials")
        return [[self[f"{slot}-{part}"] for part in parts] for slot in self.slots]

    def clean(self) -> None:
        super().clean()
        for name, *rest in self.signature_lines():
            typed = [self.cleaned_data.get(field.name) for field in rest]
            if any(typed) and self.cleaned_data.get(name.name) == "":
                self.add_error(name.name, "Enter the name that goes with this line.")

    def signers(self) -> list[acts.PaperSigner]:
        lines = ([self.cleaned_data[f.name] for f in line] for line in self.signature_lines())
        return [
            acts.PaperSigner(slot, *line)
            for slot, line in zip(self.slots, lines, strict=True)
            if any(line)
        ]
