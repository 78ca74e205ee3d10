"""Keeps both records of a change: the row's history, and the event log."""

from datetime import datetime

from django.db.models import Model

from diversion.directory.models import Person
from diversion.ledger import log

from .models import Diversion, Duty, Suspension


def save(row: Model, actor: Person | None) -> None:
    row._history_user = actor  # type: ignore[attr-defined]
    row.save()


def record(
    diversion: Diversion,
    verb: str,
    summary: str,
    *,
    actor: Person | None,
    at: datetime,
    public: bool = False,
    **data: object,
) -> None:
    """`public` says that the board changed, which outsiders may then learn."""
    log.record(
        f"diversion.{verb}",
        summary,
        actor=actor,
        agency_id=diversion.agency_id,
        hospital_id=diversion.hospital_id,
        diversion_id=diversion.pk,
        occurred_at=at,
        data={"category": diversion.category, "state": diversion.state, "public": public, **data},
    )


def record_duty(
    duty: Duty, verb: str, summary: str, *, actor: Person | None, at: datetime, **data: object
) -> None:
    log.record(
        f"duty.{verb}",
        summary,
        actor=actor,
        agency_id=duty.agency_id,
        hospital_id=duty.hospital_id,
        diversion_id=duty.diversion_id,
        occurred_at=at,
        data={"duty": duty.pk, "rule": duty.rule, "public": False, **data},
    )


def record_suspension(
    suspension: Suspension, verb: str, summary: str, *, actor: Person | None, at: datetime
) -> None:
    log.record(
        f"category.{verb}",
        summary,
        actor=actor,
        agency_id=suspension.agency_id,
        occurred_at=at,
        data={"category": suspension.category, "public": True, "until": suspension.until},
    )
