"""The board as it stood at a moment, with the authorization behind each status."""

from datetime import datetime
from typing import NamedTuple

from diversion.board import status
from diversion.review.scope import Scope, on_record
from diversion.workflow.models import Diversion


class Grounds(NamedTuple):
    entry: status.Entry
    diversion: Diversion


class PastBoard(NamedTuple):
    moment: datetime
    board: status.Board
    grid: list[tuple[status.Row, tuple[status.Cell, ...]]]
    grounds: list[Grounds]

    @property
    def when(self) -> str:
        """Django's date filter leaves out the zone in the repeated hour, where it matters most."""
        return f"{self.moment:%A, %b} {self.moment.day}, {self.moment:%Y, %H:%M:%S %Z}"

    @property
    def diverting(self) -> int:
        return sum(bool(row.diversions) for row, _ in self.grid)


def board_at(moment: datetime, scope: Scope) -> PastBoard:
    board = status.at(moment, scope.agency, among=on_record())
    own = scope.hospital_ids
    grid = [(row, cells) for row, cells in board.grid if own is None or row.pk in own]
    entries = [entry for row, _ in grid for entry in row.entries]
    diversions = (
        scope.diversions()
        .select_related("hospital")
        .prefetch_related("signatures", "policy_version")
        .in_bulk([entry.pk for entry in entries])
    )
    grounds = [Grounds(entry, diversions[entry.pk]) for entry in entries if entry.pk in diversions]
    return PastBoard(moment.astimezone(scope.agency.zone), board, grid, grounds)
