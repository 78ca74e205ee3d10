"""How forms are laid out, and how a refusal reaches them."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from diversion.policy.refusal import Refusal


class BoundField(forms.BoundField):
    @property
    def anchor(self) -> str:
        """The id that the error summary links to: in a group, its first input."""
        if self.id_for_label:
            return self.id_for_label
        return f"{self.auto_id}_0"

    @property
    def is_optional(self) -> bool:
        """Whether to say "optional". A checkbox or a list with a blank choice says so itself."""
        chosen = forms.CheckboxInput | forms.Select | forms.RadioSelect
        return not self.field.required and not isinstance(self.field.widget, chosen)


class Renderer(TemplatesSetting):
    form_template_name = "components/form.html"
    field_template_name = "components/field.html"
    bound_field_class = BoundField


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class DateTimeInput(forms.DateTimeInput):
    input_type = "datetime-local"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%dT%H:%M")


def add_refusal(form: forms.BaseForm, refusal: Refusal) -> None:
    """Show a refusal on a bound form, beside the field at fault where the form has it."""
    form.add_error(refusal.field if refusal.field in form.fields else None, str(refusal))


@contextmanager
def refusals_on(form: forms.BaseForm) -> Iterator[None]:
    """Turn a refusal inside the block into the form's error, and carry on after the block."""
    try:
        yield
    except Refusal as refusal:
        add_refusal(form, refusal)
