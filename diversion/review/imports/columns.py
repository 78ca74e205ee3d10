"""The headings under which other boards export their logs, the likeliest first."""

from itertools import product

from diversion.tables import Column

LABELS = {
    "hospital": "Hospital",
    "category": "Category",
    "start": "Start",
    "end": "End",
    "start_date": "Start date, if apart from the time",
    "end_date": "End date, if apart from the time",
    "duration": "Duration",
    "facility_id": "State facility id",
    "reason": "Reason",
    "comment": "Comment",
}


def _phrases(*parts: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(" ".join(words) for words in product(*parts))


_OF = ("", "diversion", "divert", "status", "event", "closure", "bypass")
_ZONES = ("", "local", "pacific", "pt", "pst", "utc", "gmt")
_STARTS = ("start", "started", "begin", "began", "from", "on", "closed", "initiated")
_ENDS = (
    *("end", "ended", "stop", "stopped", "to", "until", "off", "reopened", "cleared", "finish"),
    *("reopen", "opened"),
)


def _moments(verbs: tuple[str, ...]) -> tuple[str, ...]:
    both = ("date time", "date and time", "timestamp", "dttm")
    return (
        *_phrases(_OF, verbs, (*both, "time", "at", "", "on", "dt"), _ZONES),
        *_phrases((*both, "time", "time of"), _OF, verbs),
        *_phrases(verbs, ("diversion", "divert"), ("", "time", "date time")),
    )


def _dates(verbs: tuple[str, ...]) -> tuple[str, ...]:
    return (*_phrases(_OF, verbs, ("date", "day"), _ZONES), *_phrases(("date",), _OF, verbs))


_HOSPITAL = (
    *_phrases(("", "receiving"), ("hospital", "facility"), ("full", "full name", "name", "")),
    *("fac name", "resource", "resource name", "organization", "site", "site name", "hosp"),
    *("hospital abbrev", "hospital abbreviation", "hospital code", "location", "name"),
)
_CATEGORY = (
    *_phrases(("diversion", "divert", "bypass"), ("category", "type", "status")),
    *("type of diversion", "category name", "status type", "type", "service", "diversion"),
    *("divert", "status"),
)
_UNITS = ("minutes", "mins", "min", "hours", "hrs", "seconds", "sec", "hh mm", "hh mm ss")
_DURATION = (
    *_phrases(("", "total", "diversion"), ("duration", "elapsed", "length"), ("", "in"), _UNITS),
    *_phrases(("", "total", "diversion"), (*_UNITS, "duration"), ("", "on diversion")),
    *("elapsed", "elapsed time", "length", "total time", "time on diversion"),
)


def history_columns(*, category_required: bool) -> list[Column]:
    """A start or an end may fill one column or two, and each claims its heading in this order."""
    starts, ends = _moments(_STARTS) + _dates(_STARTS), _moments(_ENDS) + _dates(_ENDS)
    # "Time diverted" alone could as well be a duration.
    starts += ("date time diverted", "diverted at")
    return [
        Column("hospital", _HOSPITAL, required=True),
        Column("category", _CATEGORY, required=category_required),
        Column("start", starts, required=True),
        Column("end", ends),
        Column("start_date", (*_dates(_STARTS), *_phrases(_OF, ("date",)), "start time")),
        Column("end_date", (*_dates(_ENDS), "end time")),
        Column("duration", _DURATION),
        Column("facility_id", ("hcai id", "oshpd id")),
        Column("reason", ("diversion reason", "reason for diversion", "cause")),
        Column("comment", ("comments", "note", "notes", "remarks", "description")),
    ]
