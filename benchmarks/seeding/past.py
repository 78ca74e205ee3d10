"""Finished diversions, written in SQL, each with signatures, a duty, a message and an event.

All are in Los Angeles, where the pages are measured, so that no filter by agency sheds any.
"""

from datetime import timedelta
from typing import Any

import psycopg
from django.db import connection as django_connection
from django.db.models import Model
from django.utils import timezone

from benchmarks.seeding import cast
from diversion.ledger.models import Event
from diversion.policy.obligations import POST_STATUS
from diversion.policy.vocabulary import Party
from diversion.rulebook.lookup import version_in_force
from diversion.workflow.models import Diversion, Duty, DutyKind, DutyState, Signature
from diversion.workflow.states import State
from notifications.models import Channel, Delivery, InboxItem, Post

A_YEAR = 30_000
_SLOTS = ["charge_nurse", "ed_physician", "administrator"]
_SEEDED = "workflow_diversion AS past WHERE NOT live"

Connection = psycopg.Connection[Any]


def seed(database: str, count: int, *, a_year: int) -> None:
    with psycopg.connect(database, autocommit=True) as connection:
        # Skips the check of each foreign key, which would take longer than all the rest.
        connection.execute("SET session_replication_role = replica")
        _diversions(connection, count, timedelta(days=365) / a_year)
        _signatures(connection)
        _duties(connection)
        _messages(connection)
        _events(connection, database)
        # Left to PostgreSQL, these would start in the middle of a measurement.
        connection.execute("VACUUM ANALYZE")
        connection.execute("CHECKPOINT")


def _insert(connection: Connection, like: Model, source: str, **expressions: str) -> None:
    """A row for each of `source`'s: SQL for the named columns, and `like`'s values in the rest."""
    constants = {
        field.column: field.get_db_prep_save(value, django_connection)
        for field in like._meta.fields
        if field.column not in expressions and (value := getattr(like, field.attname)) is not None
    }
    columns = ", ".join(f'"{column}"' for column in (*constants, *expressions))
    values = ", ".join(["%s"] * len(constants) + list(expressions.values()))
    psycopg.ClientCursor(connection).execute(
        f"INSERT INTO {like._meta.db_table} ({columns}) SELECT {values} FROM {source}",
        list(constants.values()),
    )


def _diversions(connection: Connection, count: int, apart: timedelta) -> None:
    """Oldest first. One in five is of CT and may overlap another; the rest are ED saturation."""
    agency = cast.los_angeles()
    hospitals = [hospital.pk for hospital in cast.hospitals()]
    like = Diversion(
        agency=agency,
        policy_version=version_in_force(agency),
        requested_by_name="Sample Nurse",
        slots=_SLOTS,
        slots_before=_SLOTS,
        state=State.EXPIRED.value,
    )
    source = f"""
        generate_series({count}, 1, -1) AS n,
        LATERAL (SELECT now() - interval '1 day' - n * interval '{apart.total_seconds()} s' AS at,
                        mod(n, 5) = 0 AS ct) AS drawn
    """
    _insert(
        connection,
        like,
        source,
        hospital_id=f"(ARRAY{hospitals})[1 + mod(abs(hashint4(n)::bigint), {len(hospitals)})]",
        category=f"CASE WHEN ct THEN 'ct' ELSE '{cast.CATEGORY}' END",
        category_name="CASE WHEN ct THEN 'CT' ELSE 'ED saturation, ALS' END",
        service="CASE WHEN ct THEN 'ct' ELSE 'ed' END",
        reason="CASE WHEN ct THEN 'scanner_down' ELSE 'saturation' END",
        reason_name="CASE WHEN ct THEN 'No CT scanner is working' ELSE 'The ED is saturated' END",
        requested_at="at - interval '4 minutes'",
        authorized_at="at",
        started_at="at",
        ended_at="at + (30 + mod(n, 91)) * interval '1 minute'",
    )


def _signatures(connection: Connection) -> None:
    like = Signature(name="Sample Signer", title="Signer", initials="SS")
    source = f"(SELECT id, started_at FROM {_SEEDED}) AS past, unnest(ARRAY{_SLOTS}) AS slot"
    _insert(connection, like, source, diversion_id="id", slot="slot", signed_at="started_at")


def _duties(connection: Connection) -> None:
    like = Duty(
        rule=POST_STATUS,
        kind=DutyKind.STATUS.value,
        title="Enter the diversion",
        owed_by=Party.HOSPITAL.value,
        state=DutyState.DONE.value,
    )
    places = {"hospital_id": "hospital_id", "agency_id": "agency_id", "diversion_id": "id"}
    times = dict.fromkeys(("opened_at", "due_at", "closed_at"), "started_at")
    _insert(connection, like, _SEEDED, **places, **times)


def _messages(connection: Connection) -> None:
    """Sent to the duty officer, whose pages are the ones measured, and read."""
    officer = cast.duty_officer()
    post = Post(kind=Post.Kind.ANNOUNCEMENT.value, subject="On diversion")
    _insert(connection, post, _SEEDED, key="'past:' || id", at="started_at")
    posts = "notifications_post WHERE starts_with(key, 'past:')"
    _insert(connection, InboxItem(person=officer, unread=False), posts, post_id="id")
    sent = Delivery(
        person=officer,
        lane=Channel.EMAIL.value,
        address=officer.email,
        state=Delivery.State.SENT.value,
    )
    _insert(connection, sent, posts, post_id="id", sent_at="at")


def _events(connection: Connection, database: str) -> None:
    """By COPY, since only Python can carry the hash chain on."""
    [(seq, digest)] = connection.execute(
        "SELECT seq, digest FROM ledger_event ORDER BY seq DESC LIMIT 1"
    )
    event = Event(
        seq=seq,
        digest=digest,
        kind="diversion.expired",
        summary=State.EXPIRED.label,
        recorded_at=timezone.now(),
        payload='{"public": true, "state": "expired"}',
    )
    columns = [field.attname for field in Event._meta.fields]
    with (
        psycopg.connect(database) as reader,
        connection.cursor().copy(f"COPY ledger_event ({', '.join(columns)}) FROM STDIN") as copy,
    ):
        query = f"SELECT id, agency_id, hospital_id, ended_at FROM {_SEEDED}"
        for row in reader.cursor().stream(query):
            event.diversion_id, event.agency_id, event.hospital_id, event.occurred_at = row
            event.seq, event.previous_digest = event.seq + 1, event.digest
            event.digest = event.digest_as(event.seq)
            copy.write_row([getattr(event, column) for column in columns])
