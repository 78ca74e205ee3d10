from datetime import date, timedelta
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import QuerySet

from diversion.directory.acts.saving import revision
from diversion.directory.attachments import AttachmentField
from diversion.directory.models import Hospital, Person
from diversion.pages.forms import DateInput
from diversion.policy.spans import describe_span, parse_span
from diversion.policy.terms import LADDER_DEFAULTS, Terms
from diversion.policy.vocabulary import Slot

from .signers import HOSPITAL_SLOTS, signers_by_category

LONGEST_WAIT_MINUTES = 120


def _slots_field(slots: list[Slot], **options: Any) -> forms.MultipleChoiceField:
    choices = [(slot.value, slot.label) for slot in slots]
    return forms.MultipleChoiceField(
        choices=choices, required=False, widget=forms.CheckboxSelectMultiple, **options
    )


class SignersForm(forms.Form):
    """The agency's own signers are never among the choices, so none can be cleared."""

    seen = forms.IntegerField(widget=forms.HiddenInput)
    always = _slots_field(
        list(HOSPITAL_SLOTS),
        label="Add to every request",
        help_text="Joint authorization is the charge nurse, ED physician, house supervisor and "
        "administrator. Clear every box to go down to the agency's minimum.",
    )

    def __init__(self, *args: Any, hospital: Hospital, terms: Terms, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = {"seen": revision(hospital), "always": hospital.added_signers}
        self.categories = []
        for each in signers_by_category(hospital, terms.policy):
            minimum = ", ".join(slot.label for slot in each.minimum) or "whoever requests it"
            self.categories.append(each.id)
            self.fields[f"for_{each.id}"] = _slots_field(
                [slot for slot in HOSPITAL_SLOTS if slot not in each.minimum],
                label=f"Also add for {each.category.name}",
                help_text=f"The agency's minimum: {minimum}.",
                initial=hospital.category_signers.get(each.id),
            )

    @property
    def by_category(self) -> dict[str, list[str]]:
        return {key: self.cleaned_data[f"for_{key}"] for key in self.categories}


class LadderForm(forms.Form):
    def __init__(self, *args: Any, hospital: Hospital, terms: Terms, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for key in LADDER_DEFAULTS:
            own = hospital.timings.get(key)
            self.fields[key] = forms.IntegerField(
                label=f"{terms.defaults[key].name}, in minutes",
                help_text=f"Left empty, {describe_span(terms.length(key))}.",
                required=False,
                min_value=0,
                max_value=LONGEST_WAIT_MINUTES,
                initial=own and parse_span(own) // timedelta(minutes=1),
            )


class PersonChoiceForm(forms.Form):
    def __init__(self, *args: Any, people: QuerySet[Person], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["person"] = PersonField(people, empty_label="Choose")
        self.order_fields(["person"])


class PersonField(forms.ModelChoiceField):
    def label_from_instance(self, person: Any) -> str:
        return f"{person} ({person.email})"


class DesigneeForm(PersonChoiceForm):
    title = forms.CharField(
        max_length=200,
        initial="House Supervisor, administrator's designee",
        help_text="It goes on record with each authorization.",
    )


class OnCallForm(PersonChoiceForm):
    length = forms.TypedChoiceField(
        label="From now, for",
        choices=[
            ("8h", "8 hours"),
            ("12h", "12 hours"),
            ("24h", "24 hours"),
            ("3d", "3 days"),
            ("7d", "7 days"),
            ("14d", "14 days"),
        ],
        initial="24h",
        coerce=parse_span,
    )


class WrittenPolicyForm(forms.Form):
    document = AttachmentField(required=False, label="The policy")
    review_on = forms.DateField(
        label="Next review",
        widget=DateInput,
        validators=[MinValueValidator(date(2000, 1, 1)), MaxValueValidator(date(2100, 1, 1))],
    )
