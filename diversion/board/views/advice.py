"""Where a patient can go. The question is posted, so that it stays out of logs and history."""

import re
from datetime import timedelta
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from diversion.board import advice
from diversion.board.reach import boards_for
from diversion.board.status import Boards
from diversion.pages.forms import refusals_on
from diversion.pages.guards import signed_in
from diversion.policy.patients import Patient
from diversion.policy.travel import Point
from diversion.policy.vocabulary import Condition, Level, Need

_DEGREES = r"([-+]?[0-9]{1,3}(?:\.[0-9]+)?)\s*°?\s*"
_COORDINATES = re.compile(rf"\(?\s*{_DEGREES}([NS]?)\s*[,;/\s]\s*{_DEGREES}([EW]?)\s*\)?", re.I)


class AdviceForm(forms.Form):
    need = forms.ChoiceField(choices=Need.choices(), initial=Need.GENERAL.value)
    level = forms.ChoiceField(
        label="Level of care",
        choices=Level.choices(),
        initial=Level.ALS.value,
        widget=forms.RadioSelect,
    )
    onset_hours = forms.FloatField(
        label="Hours since a stroke began", required=False, min_value=0, max_value=1000
    )
    conditions = forms.MultipleChoiceField(
        label="Any of these?",
        required=False,
        choices=Condition.choices(),
        widget=forms.CheckboxSelectMultiple,
    )
    location = forms.CharField(
        label="Or its coordinates",
        required=False,
        max_length=60,
        help_text="For example, 34.05, -118.24",
        widget=forms.TextInput({"autocomplete": "off"}),
    )

    def __init__(self, boards: Boards, data: Any) -> None:
        super().__init__(data)
        self.landmarks = {
            str(row.pk): row for board in boards for row in board.rows if advice.place_of(row)
        }
        groups = [
            (board.name, [(row.pk, row.name) for row in board.rows if advice.place_of(row)])
            for board in boards
        ]
        self.fields["near"] = forms.ChoiceField(
            label="The scene is near",
            required=False,
            choices=[("", "Not given"), *(group for group in groups if group[1])],
        )

    def clean_location(self) -> Point | None:
        text = self.cleaned_data["location"].replace("\N{MINUS SIGN}", "-")
        if not text:
            return None
        if match := _COORDINATES.fullmatch(text):
            point = Point(_signed(match[1], match[2]), _signed(match[3], match[4]))
            if abs(point.latitude) <= 90 and abs(point.longitude) <= 180:
                return point
        raise forms.ValidationError("Enter latitude then longitude, in degrees: 34.05, -118.24.")

    @property
    def patient(self) -> Patient:
        hours = self.cleaned_data["onset_hours"]
        return Patient(
            level=Level(self.cleaned_data["level"]),
            need=Need(self.cleaned_data["need"]),
            onset=None if hours is None else timedelta(hours=hours),
            conditions=frozenset(map(Condition, self.cleaned_data["conditions"])),
        )

    @property
    def scene(self) -> Point | None:
        landmark = self.landmarks.get(self.cleaned_data["near"])
        return self.cleaned_data["location"] or (advice.place_of(landmark) if landmark else None)

    @property
    def scene_name(self) -> str:
        if point := self.cleaned_data["location"]:
            return f"{point.latitude}, {point.longitude}"
        return self.landmarks[self.cleaned_data["near"]].name


def _signed(degrees: str, hemisphere: str) -> float:
    return -abs(float(degrees)) if hemisphere.upper() in ("S", "W") else float(degrees)


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@sensitive_post_parameters()
def destinations(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    homes = person.access.home_agency_ids
    boards = Boards(sorted(boards_for(person), key=lambda board: board.pk not in homes))
    if not boards:
        return render(request, "board/none.html")
    form = AdviceForm(boards, request.POST if request.method == "POST" else None)
    context: dict[str, Any] = {"form": form, "caution": advice.CAUTION}
    if form.is_valid():
        with refusals_on(form):
            options = advice.options(form.patient, boards, form.scene)
            options.sort(key=lambda option: (option.miles, option.board.pk not in homes))
            context |= _answer(options, located=form.scene is not None)
    return render(request, "board/advice.html", context)


# A form that outlives its session is usually kept until its author signs in again. Not this one.
destinations.keeps_drafts = False  # type: ignore[attr-defined]


def _answer(options: list[advice.Option], *, located: bool) -> dict[str, Any]:
    suitable = [option for option in options if option.is_destination]
    listed = suitable[: advice.NEAREST_LISTED] if located else suitable
    listed_ids = {option.hospital.pk for option in listed}
    rest = [option for option in options if option.hospital.pk not in listed_ids]
    return {
        "answered": True,
        "located": located,
        "destinations": listed,
        "diverting": [option for option in rest if option.verdict.findings],
        "others": [option for option in rest if not option.verdict.findings],
        # A hospital without coordinates sorts last, though it may be the nearest of all.
        "unplaced": [o for o in rest if located and o.is_destination and not o.verdict.trip],
    }
