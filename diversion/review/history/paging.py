"""Pages of history, each found from the row beside it, with no count and no offset."""

from typing import NamedTuple

from django.db.models import QuerySet

from diversion.workflow.models import Diversion

from .episodes import Episode, episodes_of, read_requests
from .search import Place, newer_than, older_than

PAGE_SIZE = 50


class Page(NamedTuple):
    episodes: list[Episode]
    # The ids that the pages on either side continue from, where there are such pages.
    newer: int | None
    older: int | None


def page_of(
    requests: QuerySet[Diversion], *, before: int | None = None, after: int | None = None
) -> Page:
    """The page that is older than the request `before`, or newer than `after`, or the newest."""
    beside = requests.filter(pk=pk) if (pk := before or after) else requests.none()
    place = next((Place(*row) for row in beside.values_list("requested_at", "pk")), None)
    if place and not before:
        found = read_requests(newer_than(place, requests), PAGE_SIZE + 1)
        if len(found) > PAGE_SIZE:
            shown = found[:PAGE_SIZE][::-1]
            return Page(episodes_of(shown), shown[0].pk, shown[-1].pk)
        place = None
    found = read_requests(older_than(place, requests), PAGE_SIZE + 1)
    shown = found[:PAGE_SIZE]
    return Page(
        episodes_of(shown),
        newer=shown[0].pk if place and shown else None,
        older=shown[-1].pk if len(found) > PAGE_SIZE else None,
    )
