"""The history as a table, one row for each episode."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from django.db.models import QuerySet

from diversion.tables import Cell
from diversion.workflow.models import Diversion

from .episodes import Episode, episodes_of, read_requests
from .search import older_than

HEADINGS = (
    *("id", "hospital", "category", "category_name", "reason", "description", "outcome"),
    *("requested", "started", "ended", "duration_minutes", "suspended_minutes", "renewals"),
    *("requested_by", "signers", "ended_by", "note", "source"),
)

_BATCH = 2000


def history_rows(requests: QuerySet[Diversion], zone: ZoneInfo) -> Iterator[list[Cell]]:
    """Newest first. Each batch is a query of its own, so a slow download holds nothing open."""
    place = None
    while batch := read_requests(older_than(place, requests), _BATCH):
        yield from (_row(episode, zone) for episode in episodes_of(batch))
        place = batch[-1].place


def _row(episode: Episode, zone: ZoneInfo) -> list[Cell]:
    first, last, diverted = episode.first, episode.last, episode.diverted
    unused = [f"Renewal: {fate}" for fate in episode.unused_renewals]
    return [
        first.pk,
        first.hospital_name,
        first.category,
        first.category_name,
        first.reason_name,
        first.description,
        episode.outcome,
        _local(first.requested_at, zone),
        _local(first.started_at, zone),
        _local(episode.ended_at, zone),
        None if diverted is None else _minutes(diverted + episode.suspended),
        None if diverted is None else _minutes(episode.suspended),
        episode.renewals,
        first.requested_by_name,
        "; ".join(episode.signers),
        last.ended_by_name,
        "; ".join(filter(None, [last.outcome_note, *unused])),
        first.source,
    ]


def _local(moment: datetime | None, zone: ZoneInfo) -> datetime | None:
    return moment.astimezone(zone) if moment else None


def _minutes(length: timedelta) -> float:
    return round(length.total_seconds() / 60, 1)
