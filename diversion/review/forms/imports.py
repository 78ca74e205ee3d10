from typing import Any

from django import forms

from diversion.directory.attachments import MEGABYTE
from diversion.directory.uploads import UploadForm
from diversion.review.imports.columns import LABELS
from diversion.review.imports.matching import LEAVE_OUT, NEW, Choices, Match
from diversion.review.imports.preview import Preview
from diversion.review.scope import Scope

# No heading is a blank, so this one can stand for a column that the file lacks.
_NO_COLUMN = " "
_UNANSWERED = ("", "Choose one")
_LEAVE_OUT = (LEAVE_OUT, "Leave these rows out")


class HistoryUploadForm(UploadForm):
    purpose = "history"
    largest = 100 * MEGABYTE


class AnswersForm(forms.Form):
    """What each of the file's columns, hospitals and categories stands for.

    A field's name is the attribute of Choices that it fills, a hyphen, and the key there.
    """

    create_hospitals = forms.BooleanField(
        label="Add every unmatched name as a new hospital",
        help_text="New hospitals appear on the board. Retire any that has closed.",
        required=False,
    )

    def __init__(self, data: Any, scope: Scope, preview: Preview, choices: Choices) -> None:
        super().__init__(data, initial={"create_hospitals": choices.create_hospitals})
        self._choices = choices
        headings = [(heading, heading) for heading in preview.headings]
        for key in LABELS if preview.found else preview.missing:
            lacking = [] if key in ("hospital", "start") else [(_NO_COLUMN, "Not in the file")]
            found = "" if key in preview.missing else preview.found.get(key, _NO_COLUMN)
            self._ask(f"columns-{key}", LABELS[key], found, [*lacking, *headings])

        hospitals = [(str(each.pk), each.name) for each in scope.hospitals]
        for key, match in preview.hospitals.items():
            if match.target in ("", NEW) or key in choices.hospitals:
                new = [(NEW, "Add as a new hospital")] if key else []
                self._match(f"hospitals-{key}", match, [*new, _LEAVE_OUT, *hospitals])
        categories = [(id_, each.name) for id_, each in scope.categories.items()]
        for key, match in preview.categories.items():
            self._match(f"categories-{key}", match, [*categories, _LEAVE_OUT])

    def _match(self, name: str, match: Match, options: list[tuple[str, str]]) -> None:
        rows = "1 row" if match.rows == 1 else f"{match.rows:,} rows"
        self._ask(name, f"{match.name or 'Left empty'} ({rows})", match.target, options)

    def _ask(self, name: str, label: str, initial: str, options: list[tuple[str, str]]) -> None:
        self.fields[name] = forms.ChoiceField(
            label=label,
            required=False,
            initial=initial,
            choices=options if initial else [_UNANSWERED, *options],
        )

    @property
    def groups(self) -> dict[str, list[forms.BoundField]]:
        return {
            group: [field for field in self if field.name.startswith(f"{group}-")]
            for group in ("columns", "hospitals", "categories")
        }

    def choices(self) -> Choices:
        """The earlier choices, with what was changed on this form."""
        choices = self._choices
        for name in self.changed_data:
            group, _, key = name.partition("-")
            if name == "create_hospitals":
                choices.create_hospitals = self.cleaned_data[name]
            elif answer := self.cleaned_data[name]:
                getattr(choices, group)[key] = answer.strip()
        return choices
