"""A board as plain values. They hold no signer's name or free text, so all viewers share them."""

import hashlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from diversion.policy.terms import Terms
from diversion.policy.vocabulary import Service, Term


class Status(Term):
    OPEN = "open", "Open"
    DIVERTING = "diverting", "On diversion"
    SUSPENDED = "suspended", "Suspended"
    NOT_OFFERED = "not_offered", "Not offered"


class Column(NamedTuple):
    """A category of diversion."""

    id: str
    name: str
    short_name: str
    service: Service
    # A hospital offers it if it has any of these designations. Empty means that all do.
    needs: tuple[str, ...] = ()


@dataclass(frozen=True)
class Entry:
    """A diversion in effect."""

    pk: int
    category: str
    category_name: str
    service: Service
    reason: str
    reason_name: str
    # The start of the episode, which a renewal doesn't move.
    since: datetime
    expires_at: datetime | None
    suspended: bool
    posted_at: datetime | None
    closes: tuple[str, ...]
    # For patient advice alone. `terms` are those that the diversion began under.
    answers: Mapping[str, Any]
    terms: Terms = field(repr=False)

    @property
    def status(self) -> Status:
        return Status.SUSPENDED if self.suspended else Status.DIVERTING

    def also_closes(self, category: str) -> bool:
        return not self.suspended and (self.service is Service.FACILITY or category in self.closes)


class Cell(NamedTuple):
    column: Column
    status: Status
    entry: Entry | None = None

    @property
    def is_closed_by_another(self) -> bool:
        return self.entry is not None and self.entry.category != self.column.id


@dataclass(frozen=True)
class Row:
    """A hospital."""

    pk: int
    name: str
    facility_id: str
    city: str
    phone: str
    latitude: float | None
    longitude: float | None
    designations: list[str]
    standby: bool
    entries: tuple[Entry, ...]
    columns: tuple[Column, ...] = field(repr=False)

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        return tuple(map(self._cell, self.columns))

    @cached_property
    def diversions(self) -> tuple[Entry, ...]:
        """The entries that divert someone."""
        return tuple(entry for entry in self.entries if not entry.suspended)

    def _cell(self, column: Column) -> Cell:
        own = next((entry for entry in self.entries if entry.category == column.id), None)
        if own and not own.suspended:
            return Cell(column, Status.DIVERTING, own)
        if not own and column.needs and set(column.needs).isdisjoint(self.designations):
            return Cell(column, Status.NOT_OFFERED)
        # A column for the whole facility is closed only by a diversion of its own.
        if column.service is not Service.FACILITY:
            for entry in self.entries:
                if entry.also_closes(column.id):
                    return Cell(column, Status.DIVERTING, entry)
        return Cell(column, Status.SUSPENDED if own else Status.OPEN, own)


class Banner(NamedTuple):
    """A category in which no hospital of the agency diverts."""

    category: str
    category_name: str
    # When a duty officer's order or a hold began. Without it, a group limit is the cause.
    since: datetime | None = None
    # When a hold ends.
    until: datetime | None = None
    clause: str = ""


@dataclass(frozen=True, eq=False)
class Board:
    """One agency's hospitals. Two boards are equal when they say the same."""

    pk: int
    slug: str
    name: str
    # Its counties, which are shorter to read than its name.
    area: str
    zone: ZoneInfo
    neighbors: tuple[str, ...]
    # The outside status of record; empty where the portal is the board of record.
    outside_record: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    banners: tuple[Banner, ...]
    terms: Terms = field(repr=False)

    @cached_property
    def fingerprint(self) -> bytes:
        return hashlib.sha256(repr(self).encode()).digest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Board) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    @property
    def grid(self) -> list[tuple[Row, tuple[Cell, ...]]]:
        return [(row, row.cells) for row in self.rows]

    @cached_property
    def diverting(self) -> tuple[Row, ...]:
        return tuple(row for row in self.rows if row.diversions)


class Boards(tuple[Board, ...]):
    """Several agencies' boards, in order of name."""

    def around(self, agency_ids: Collection[int]) -> "Boards":
        """The boards of these agencies and of their neighbors: all that their people may see."""
        near = {slug for board in self if board.pk in agency_ids for slug in board.neighbors}
        return Boards(board for board in self if board.pk in agency_ids or board.slug in near)

    def find(self, slug: str) -> Board | None:
        return next((board for board in self if board.slug == slug), None)
