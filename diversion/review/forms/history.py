from dataclasses import fields
from typing import Any

from django import forms

from diversion.review.activity import Topic
from diversion.review.history.search import TOOK_EFFECT, Search
from diversion.review.scope import Scope
from diversion.workflow.models import Source
from diversion.workflow.states import State

from .fields import IdField, ScopedForm


class HistoryForm(ScopedForm):
    q = forms.CharField(label="Search", required=False, max_length=100, widget=forms.SearchInput)
    reason = forms.ChoiceField(required=False)
    signer = forms.CharField(label="Signer", required=False, max_length=100)
    outcome = forms.ChoiceField(required=False)
    source = forms.ChoiceField(required=False)
    before = IdField()
    after = IdField()

    def __init__(self, data: Any, scope: Scope) -> None:
        super().__init__(data, scope)
        self.offer("reason", _reasons(scope))
        self.offer("outcome", [(TOOK_EFFECT, "Any that took effect"), *State.choices()])
        self.offer("source", Source.choices())

    @property
    def rarer_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("reason", "signer", "outcome", "source")]

    @property
    def uses_rarer_fields(self) -> bool:
        return any(field.value() for field in self.rarer_fields)

    def search(self) -> Search:
        return Search(**{field.name: self.cleaned_data[field.name] for field in fields(Search)})


def _reasons(scope: Scope) -> list[tuple[str, str]]:
    """Categories may word one reason differently; then its id stands for them all."""
    names: dict[str, str] = {}
    for category in scope.categories.values():
        for id_, reason in category.reasons.items():
            agreed = names.get(id_, reason.name) == reason.name
            names[id_] = reason.name if agreed else id_.replace("_", " ").capitalize()
    return sorted(names.items(), key=lambda choice: choice[1])


class CorrectionForm(forms.Form):
    correction = forms.CharField(
        label="What is correct?", max_length=2000, widget=forms.Textarea(attrs={"rows": 3})
    )
    reason = forms.CharField(
        label="Reason for the correction",
        help_text="Say how you know, such as a phone log or the paper form.",
        max_length=1000,
        widget=forms.Textarea(attrs={"rows": 2}),
    )


class ActivityForm(forms.Form):
    topic = forms.ChoiceField(required=False, choices=[("", "All"), *Topic.choices()])
    person = forms.CharField(label="Done by", required=False, max_length=100)
    before = IdField()
