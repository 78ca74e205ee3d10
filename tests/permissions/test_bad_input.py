"""Someone who may use an address sends it nonsense, and never gets a server error."""

from urllib.parse import parse_qsl, urlencode

import pytest

from .table import TABLE

# PostgreSQL is the stricter database: it refuses NUL bytes and overlong text.
pytestmark = [pytest.mark.django_db, pytest.mark.postgres]

NUL, HUGE = "a\x00b", "9" * 300
BAD_IDS = ["9" * 18, f"{HUGE}%00"]
# What is most likely to get past each type of control and break what is behind it.
BAD_VALUES = {
    "date": ["0001-01-01", "9999-12-31"],
    "datetime-local": ["0001-01-01T00:00", "9999-12-31T23:59"],
    "number": [HUGE],
    "hidden": [HUGE],
}
FOR_EVERY_FIELD = [NUL, HUGE]
# Parameters that links carry, and that no form shows.
UNSEEN = ["page", "before", "after", "next", "key", "cursor", "limit", "role"]


def bad_fields(controls, unseen):
    """Each field spoiled alone, so that the rest of the form is good; then all of them."""
    for name, control in controls.items():
        for value in BAD_VALUES.get(control.get("type"), [NUL]):
            yield {name: value}
    for value in FOR_EVERY_FIELD:
        yield dict.fromkeys([*controls, *unseen], value)


def fields_of(row, page):
    """Of fields that differ only in prefix, as on a request's lines, the one that the row sends."""
    names = [*page.controls, *row.sends] if row.sends else []
    by_ending = {name.rpartition("-")[2]: name for name in names}
    return {name: page.controls.get(name, {}) for name in by_ending.values()}


@pytest.mark.parametrize("row", TABLE, ids=str)
def test_nonsense_gets_no_server_error(visitors, row):
    visitor = visitors[min(row.post or row.get or {"signed_out"})]
    page = visitor.open(row)
    path, _, query = visitor.address(row).partition("?")
    hidden, tried = page.hidden_fields, []

    for address in (visitor.address(row, **{each: bad}) for each in row.records for bad in BAD_IDS):
        answer = visitor.open(row, address) if row.get else visitor.send(row, address)
        tried.append((address, answer))

    # A page with nothing to send is a list or a report, and its controls are filters.
    filters = {} if row.sends else page.controls
    for bad in bad_fields(filters, UNSEEN):
        tried.append((bad, visitor.open(row, f"{path}?{urlencode(dict(parse_qsl(query)) | bad)}")))

    if page.status == 405 or row.sends or 'method="post"' in page.text.partition("<main")[2]:
        for bad in bad_fields(fields_of(row, page), page.controls):
            tried.append((bad, visitor.send(row, hidden=hidden, instead=bad)))

    assert not [f"{sent!r:.200}" for sent, answer in tried if answer.status >= 500]
