from typing import Any

from django import forms
from django.db.models import Q, QuerySet

from diversion.directory.models import Agency, Hospital, Provider
from diversion.policy.vocabulary import Designation


def phone_field(**options: Any) -> forms.CharField:
    return forms.CharField(max_length=40, required=False, widget=forms.TelInput, **options)


def _degrees(limit: int, example: str) -> forms.FloatField:
    # A number input would hide the minus key on a phone.
    widget = forms.TextInput({"class": "input-medium"})
    return forms.FloatField(
        required=False, min_value=-limit, max_value=limit, widget=widget, help_text=example
    )


class AgencyField(forms.ModelChoiceField):
    def __init__(self, agencies: QuerySet[Agency], **options: Any) -> None:
        super().__init__(agencies, to_field_name="slug", label="EMS agency", **options)


class UnderAgencyForm(forms.Form):
    """Asks which agency, when it is given `agencies` to choose from."""

    def __init__(self, *args: Any, agencies: QuerySet[Agency] | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if agencies is not None:
            only = agencies[0] if len(agencies) == 1 else None
            self.fields["agency"] = AgencyField(agencies, initial=only, empty_label="Choose")
            self.order_fields(["name", "agency"])


class ProviderForm(UnderAgencyForm):
    name = forms.CharField(max_length=200)
    phone = phone_field(label="Dispatch phone")

    @classmethod
    def initial_for(cls, provider: Provider) -> dict[str, Any]:
        return {"name": provider.name, "phone": provider.phone}


class HospitalForm(UnderAgencyForm):
    name = forms.CharField(max_length=200)
    designations = forms.MultipleChoiceField(
        choices=Designation.choices(),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="These decide which diversions the hospital may request.",
    )
    standby = forms.BooleanField(
        required=False,
        label="Standby emergency department",
        help_text="It doesn't ordinarily receive 9-1-1 patients, so it is never suggested.",
    )
    facility_id = forms.CharField(
        max_length=40,
        required=False,
        widget=forms.TextInput({"class": "input-medium"}),
        help_text="The state's (HCAI) nine digits, by which later listings find this hospital.",
    )
    phone = phone_field(label="Emergency department phone")
    address = forms.CharField(max_length=200, required=False)
    city = forms.CharField(max_length=100, required=False)
    county = forms.CharField(max_length=60, required=False)
    latitude = _degrees(90, "Such as 33.98")
    longitude = _degrees(180, "Such as -117.38")
    seen = forms.IntegerField(required=False, widget=forms.HiddenInput)

    @classmethod
    def initial_for(cls, hospital: Hospital) -> dict[str, Any]:
        return {name: getattr(hospital, name) for name in cls.base_fields if name != "seen"}

    def clean(self) -> None:
        given = {self.cleaned_data.get(axis) is None for axis in ("latitude", "longitude")}
        if len(given) > 1 and not (self.has_error("latitude") or self.has_error("longitude")):
            self.add_error("latitude", "Give both latitude and longitude, or neither.")


class RetireForm(forms.Form):
    reason = forms.CharField(max_length=200, help_text="Such as “Emergency department closed”.")


class HospitalFilter(forms.Form):
    q = forms.CharField(required=False, label="Name, city or id", widget=forms.SearchInput)
    designation = forms.ChoiceField(choices=[("", "Any"), *Designation.choices()], required=False)
    show = forms.ChoiceField(choices=[("", "Active"), ("retired", "Retired")], required=False)

    def __init__(self, *args: Any, agencies: QuerySet[Agency], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.agencies = agencies
        self.fields["agency"] = AgencyField(agencies, required=False, empty_label="All")
        self.order_fields(["q", "agency"])

    def hospitals(self) -> list[Hospital]:
        if not self.is_valid():
            return []
        wanted = self.cleaned_data
        text = wanted["q"]
        found = Hospital.objects.filter(
            Q(name__icontains=text) | Q(city__icontains=text) | Q(facility_id=text),
            agency__in=[wanted["agency"]] if wanted["agency"] else self.agencies,
            retired_at__isnull=not wanted["show"],
        )
        # SQLite can't look inside a JSON list.
        return [
            hospital
            for hospital in found.select_related("agency").order_by("name", "pk")
            if wanted["designation"] in ("", *hospital.designations)
        ]
