from datetime import timedelta
from typing import Any

from django import forms

from diversion.directory.acts.roles import roles_held_at
from diversion.directory.acts.shifts import LONGEST_SHIFT, USUAL_SHIFT
from diversion.directory.models import Organization
from diversion.policy.vocabulary import Role

from .organizations import phone_field

HOUR = timedelta(hours=1)

ROLE_DUTIES = {
    Role.ADMINISTRATOR: "CEO, administrator on duty or designee",
    Role.SPECIALTY_LEAD: "signs for stroke, STEMI and the like",
    Role.HOSPITAL_MANAGER: "keeps accounts and settings; signs nothing",
    Role.DUTY_OFFICER: "approves, places and removes diversions",
    Role.REVIEWER: "reads history, reports and notices",
    Role.AGENCY_MANAGER: "keeps hospitals, people and the policy",
    Role.PROVIDER_SUPERVISOR: "asks for a diversion when crews are held up",
    Role.VIEWER: "sees the board only",
}


def _described(role: Role) -> str:
    return f"{role.label} ({ROLE_DUTIES[role]})" if role in ROLE_DUTIES else role.label


class PersonForm(forms.Form):
    name = forms.CharField(max_length=200, label="Full name")
    email = forms.EmailField(
        max_length=254, help_text="Their own work address, never one that a unit shares."
    )
    initials = forms.RegexField(
        r"^[^\W\d_]+$",
        strip=True,
        max_length=6,
        widget=forms.TextInput({"class": "input-short"}),
        help_text="What they type when they sign.",
        error_messages={"invalid": "Use letters only."},
    )
    phone = phone_field(help_text="Where colleagues reach them for a verbal authorization.")


class RolesForm(forms.Form):
    roles = forms.TypedMultipleChoiceField(
        coerce=Role, required=False, widget=forms.CheckboxSelectMultiple
    )
    title = forms.CharField(
        max_length=200,
        required=False,
        label="Administrator's title",
        help_text="Needed only for an administrator. It goes on record with each authorization.",
    )

    def __init__(self, *args: Any, organization: Organization, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        roles = roles_held_at(organization)
        self.fields["roles"].choices = [(role.value, _described(role)) for role in roles]  # type: ignore[attr-defined]
        if Role.ADMINISTRATOR not in roles:
            del self.fields["title"]


class InviteForm(RolesForm, PersonForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["initials"].required = False
        self.fields["initials"].help_text += " Left empty, they come from the name."


class PeopleFilter(forms.Form):
    q = forms.CharField(required=False, label="Name or email", widget=forms.SearchInput)

    def __init__(self, *args: Any, organization: Organization, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        roles = [(role.value, role.label) for role in roles_held_at(organization)]
        self.fields["role"] = forms.ChoiceField(choices=[("", "Any"), *roles], required=False)


class ShiftForm(forms.Form):
    """With nothing filled in, the usual shift. Zero hours ends it."""

    hours = forms.IntegerField(required=False, min_value=0, max_value=LONGEST_SHIFT // HOUR)

    def clean_hours(self) -> timedelta:
        hours = self.cleaned_data["hours"]
        return USUAL_SHIFT if hours is None else hours * HOUR
