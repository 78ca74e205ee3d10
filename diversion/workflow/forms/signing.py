"""The three ways to fill a signature line, and declining to on a colleague's screen."""

from collections.abc import Mapping
from typing import Any

from django import forms

from diversion.directory.models import Person
from diversion.policy.vocabulary import Slot
from diversion.workflow.models import Diversion

from . import fields


class LineForm(forms.Form):
    """One of several forms on a request's page. `act` names the one that was sent."""

    way: str
    revision = fields.revision_field()

    def __init__(self, data: Mapping[str, Any] | None, diversion: Diversion, slot: Slot) -> None:
        self.act = f"{self.way}-{slot}"
        super().__init__(data, prefix=self.act)
        self.slot = slot


class OwnSignatureForm(LineForm):
    way = "sign"
    initials = fields.initials_field()


class ColleagueForm(forms.Form):
    """Someone else acts on this screen, with their own credential."""

    signer = forms.ModelChoiceField(
        Person.objects.none(),
        label="Your name",
        error_messages={"required": "Choose your name.", "invalid_choice": "Choose your name."},
    )
    secret = forms.CharField(
        label="Your PIN or password",
        max_length=200,
        strip=False,
        # A shared browser must neither fill in a saved password nor offer to save this one.
        widget=forms.PasswordInput({"autocomplete": "one-time-code"}),
        error_messages={"required": "Type your signing PIN or your password."},
    )

    def admit_staff_of(self, diversion: Diversion) -> None:
        """Any colleague passes here, so that the act can say why one may not do this."""
        colleagues = Person.objects.filter(grants__organization=diversion.hospital_id).distinct()
        self.fields["signer"].queryset = colleagues  # type: ignore[attr-defined]

    def offer(self, signers: list[Person]) -> None:
        blank = [("", "Choose your name")] if len(signers) > 1 else []
        self.fields["signer"].widget.choices = [*blank, *((p.pk, p.name) for p in signers)]


class ColleagueSignatureForm(LineForm, ColleagueForm):
    way = "colleague"
    initials = fields.initials_field()

    def __init__(self, data: Mapping[str, Any] | None, diversion: Diversion, slot: Slot) -> None:
        super().__init__(data, diversion, slot)
        self.admit_staff_of(diversion)


class ColleagueDeclineForm(ColleagueForm):
    reason = fields.text_field("Reason", "Say why.")
    field_order = ["reason"]

    def __init__(self, data: Mapping[str, Any] | None, diversion: Diversion) -> None:
        super().__init__(data)
        self.admit_staff_of(diversion)


class VerbalForm(LineForm):
    way = "verbal"
    name = fields.line_field("Their name", "Enter the name of the person who said yes.")
    title = fields.line_field("Their title", "Enter their title.")

    def __init__(self, data: Mapping[str, Any] | None, diversion: Diversion, slot: Slot) -> None:
        super().__init__(data, diversion, slot)
        self.fields["at"] = fields.LocalTimeField(
            "When", diversion.agency.zone, required=False, help_text="Empty means just now."
        )


# Each of a page's possible forms, by the value of the button that sends it.
LINE_FORMS: dict[str, tuple[type[LineForm], Slot]] = {
    f"{form.way}-{slot}": (form, slot)
    for form in (OwnSignatureForm, ColleagueSignatureForm, VerbalForm)
    for slot in Slot
}
