"""Imported rows in the diversions table.

In SQL, since the ORM would spend ten times as long building each row as the database does
saving it, and would keep a history of each one that a failed import takes back.
"""

import hashlib
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from django.db import connection
from django.db.models import Q

from diversion.review.scope import Scope, on_record
from diversion.tables import simplify
from diversion.workflow.models import Diversion, Source
from diversion.workflow.states import State

from .reading import Record

_VARYING = (
    *("hospital_id", "category", "category_name", "service", "reason", "reason_name"),
    *("description", "requested_at", "started_at", "ended_at", "token"),
)
_TABLE = Diversion._meta.db_table


def fingerprint(record: Record, hospital_id: int | str) -> str:
    """The same for the same diversion in any file. Time comes first, to keep its index compact."""
    content = f"{hospital_id} {record.category} {record.end.timestamp():.0f}".encode()
    return f"{record.start.timestamp():010.0f}-{hashlib.sha256(content).hexdigest()[:24]}"


def count_known(records: Sequence[Record]) -> int:
    """How many of these an earlier import brought."""
    tokens = [fingerprint(record, record.hospital) for record in records]
    known = set(on_record().filter(~Q(token=""), token__in=tokens).values_list("token", flat=True))
    return sum(token in known for token in tokens)


class Inserter:
    def __init__(self, scope: Scope, added_hospitals: Mapping[str, int]) -> None:
        self._categories = scope.categories
        self._added_hospitals = added_hospitals
        self._reasons = {
            (category_id, simplify(name)): reason_id
            for category_id, category in scope.categories.items()
            for reason_id, reason in category.reasons.items()
            for name in (reason_id, reason.name)
        }
        model = Diversion(agency=scope.agency, source=Source.IMPORT.value, state=State.ENDED.value)
        self._constants = {
            field.column: field.get_db_prep_save(value, connection)
            for field in Diversion._meta.fields
            if field.column not in _VARYING and (value := getattr(model, field.attname)) is not None
        }

    def statement(self, records: Sequence[Record]) -> tuple[str, list[Any]]:
        """SQL that adds those of the records that are new, with its parameters."""
        row = f"({', '.join(['%s'] * len(_VARYING))})"
        columns = ", ".join(f'"{column}"' for column in (*self._constants, *_VARYING))
        # Without a WHERE, SQLite would read ON as the start of a join.
        sql = (
            f"INSERT INTO {_TABLE} ({columns}) SELECT {'%s, ' * len(self._constants)} given.* "
            f"FROM (VALUES {', '.join([row] * len(records))}) AS given "
            "WHERE true ON CONFLICT DO NOTHING"
        )
        return sql, [*self._constants.values(), *chain.from_iterable(map(self._values, records))]

    def _values(self, record: Record) -> tuple[object, ...]:
        hospital_id = self._added_hospitals.get(record.hospital) or int(record.hospital)
        category = self._categories[record.category]
        reason = record.reason and self._reasons.get((record.category, simplify(record.reason)), "")
        start = connection.ops.adapt_datetimefield_value(record.start)
        end = connection.ops.adapt_datetimefield_value(record.end)
        return (
            *(hospital_id, record.category, category.name, category.service.value),
            *(reason, record.reason, record.comment, start, start, end),
            fingerprint(record, hospital_id),
        )


def delete(ids: Sequence[int]) -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {_TABLE} WHERE id IN ({', '.join(['%s'] * len(ids))})", ids)
