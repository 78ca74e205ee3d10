from collections.abc import Set
from typing import Any

from django import forms

from diversion.directory.models import Agency

from .topics import agency_topic, category_topics, hospital_topics

_NO_LONGER = {"invalid_choice": "One of your choices is no longer on the board. Save again."}


class TopicsForm(forms.Form):
    def __init__(self, data: Any, agency: Agency, followed: Set[str]) -> None:
        super().__init__(data)
        groups = {
            "everything": ("The whole board", {agency_topic(agency): "Every change"}),
            "categories": ("A category, at any hospital", category_topics(agency)),
            "hospitals": ("A hospital, in any category", hospital_topics(agency)),
        }
        for name, (label, topics) in groups.items():
            if topics:
                self.fields[name] = forms.MultipleChoiceField(
                    label=label,
                    choices=list(topics.items()),
                    initial=list(followed),
                    required=False,
                    widget=forms.CheckboxSelectMultiple,
                    error_messages=_NO_LONGER,
                )

    @property
    def topics(self) -> set[str]:
        return set().union(*self.cleaned_data.values())


class WebhookForm(forms.Form):
    url = forms.URLField(
        label="Address",
        max_length=500,
        assume_scheme="https",
        help_text="It must be on a host that the portal's operator has allowed.",
    )

    def __init__(self, data: Any, agencies: list[Agency]) -> None:
        super().__init__(data)
        by_slug = {agency.slug: agency for agency in agencies}
        self.fields["agency"] = forms.TypedChoiceField(
            label="Board", choices=list(by_slug.items()), coerce=by_slug.__getitem__
        )
