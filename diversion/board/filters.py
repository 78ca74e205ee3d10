"""Narrowing a board to the hospitals and the category that someone is looking for."""

import unicodedata
from collections.abc import Mapping

from django import forms

from .status import Board, Cell, Column, Entry, Row, Status


def _plain(text: str) -> str:
    """Text as someone in a hurry would type it: no case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("-", " "))
    return "".join(c for c in letters if c.isalnum() or c.isspace())


class BoardFilter(forms.Form):
    q = forms.CharField(
        label="Hospital or city", required=False, max_length=100, widget=forms.SearchInput
    )
    category = forms.ChoiceField(required=False)
    show = forms.ChoiceField(
        required=False,
        choices=[("", "All hospitals"), ("diverting", "On diversion"), ("open", "Open")],
    )

    def __init__(self, board: Board, query: Mapping[str, str]) -> None:
        super().__init__(query)
        self.board = board
        self.fields["category"] = forms.ChoiceField(
            required=False,
            choices=[("", "All categories"), *((c.id, c.name) for c in board.columns)],
            error_messages={"invalid_choice": "This agency has no such category. Choose another."},
        )
        # A filter that makes no sense hides nothing.
        self.chosen = self.cleaned_data if self.is_valid() else {}

    @property
    def narrows(self) -> bool:
        return any(self.chosen.values())

    def columns(self) -> list[Column]:
        return [c for c in self.board.columns if self.chosen.get("category") in (None, "", c.id)]

    def rows(self) -> list[tuple[Row, list[Cell]]]:
        columns = self.columns()
        words = _plain(self.chosen.get("q", "")).split()
        found = (
            (row, [cell for cell in row.cells if cell.column in columns])
            for row in self.board.rows
            if all(word in _plain(f"{row.name} {row.city}") for word in words)
        )
        return [(row, cells) for row, cells in found if self._shows(cells)]

    def entries(self) -> list[tuple[Row, Entry]]:
        """The diversions behind the cells that are shown."""
        return [
            (row, entry)
            for row, cells in self.rows()
            for entry in row.entries
            if any(cell.entry is entry for cell in cells)
        ]

    def _shows(self, cells: list[Cell]) -> bool:
        statuses = {cell.status for cell in cells}
        match self.chosen.get("show"):
            case "diverting":
                return Status.DIVERTING in statuses
            case "open":
                return Status.DIVERTING not in statuses and statuses != {Status.NOT_OFFERED}
        return True
