from collections.abc import Mapping
from typing import Any

from django import forms

from diversion.directory.attachments import AttachmentField
from diversion.workflow.forms import fields
from diversion.workflow.models import Duty

from . import record, sheets
from .models import Draft


def _passage(label: str, initial: str, rows: int, help_text: str = "") -> forms.CharField:
    widget = forms.Textarea({"rows": rows})
    return forms.CharField(
        label=label, initial=initial, required=False, help_text=help_text, widget=widget
    )


class DraftForm(forms.Form):
    """A draft may be saved with blanks. Only signing needs it whole."""

    revision = fields.revision_field()
    # The summary that the record gave when the form was drawn, to tell if it was reworded.
    drafted = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Mapping[str, Any] | None, draft: Draft, *, amends: bool) -> None:
        drafted = record.summary(draft.duty)
        super().__init__(data, initial={"revision": draft.revision, "drafted": drafted})
        if amends:
            self.fields["change"] = _passage(sheets.CHANGE, draft.change, 2)
        hint = "Drafted from the record. Reword it if you wish."
        self.fields["summary"] = _passage(sheets.SUMMARY, draft.summary or drafted, 5, hint)
        for place, (section, answer) in enumerate(draft.sections):
            self.fields[f"answer_{place}"] = _passage(section, answer, 6)

    @property
    def text(self) -> dict[str, Any]:
        """The arguments of `save_draft`."""
        typed = self.cleaned_data
        return {
            "summary": "" if typed["summary"] == typed["drafted"] else typed["summary"],
            "answers": [typed[name] for name in self.fields if name.startswith("answer_")],
            "change": typed.get("change", ""),
            "revision": typed["revision"],
        }

    def mark_blanks(self) -> None:
        for name in self.fields:
            if name.startswith(("answer_", "change")) and not self.cleaned_data[name]:
                self.add_error(name, "Fill this in before it is signed.")


class SignForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput)
    initials = fields.initials_field()


class AnotherWayForm(forms.Form):
    how = fields.text_field(
        "How it was sent, and to whom",
        "Say how it was sent, and to whom.",
        "For example: by fax to each recipient.",
    )
    attachment = AttachmentField(
        label="A copy of what was sent", error_messages={"required": "Attach what was sent."}
    )
    initials = fields.initials_field()

    def __init__(self, data: Any, files: Any, duty: Duty, *, has_signed_pdf: bool) -> None:
        super().__init__(data, files)
        self.fields["at"] = fields.LocalTimeField(
            "When", duty.agency.zone, required=False, help_text="Empty means just now."
        )
        if has_signed_pdf:
            attachment = self.fields["attachment"]
            attachment.required = False
            attachment.help_text = (
                f"The PDF signed here needs no copy. Otherwise: {attachment.help_text}"
            )
        self.order_fields(["how", "at"])


class ReviewForm(forms.Form):
    number = forms.IntegerField(widget=forms.HiddenInput)
    comment = fields.text_field("Comment", help_text=f"Needed to return it. {fields.NO_PATIENTS}")


class DiscardForm(forms.Form):
    revision = fields.revision_field()
