"""Builds the API's answers from boards, the log and the history."""

import hashlib
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from django.db.models import Q, QuerySet

from diversion.board import advice
from diversion.board.status import Board, Boards, Row
from diversion.ledger import log
from diversion.ledger.models import Event
from diversion.policy.patients import Patient
from diversion.policy.travel import Point
from diversion.workflow.models import Diversion

from . import schemas
from .access import Caller, Problem


@lru_cache(maxsize=32)
def status_now(boards: Boards) -> tuple[bytes, str]:
    """The JSON for these boards, and its ETag. Boards are equal only if they say the same."""
    body = schemas.StatusNow(agencies=list(map(_agency, boards))).model_dump_json().encode()
    return body, f'"{hashlib.sha256(body).hexdigest()[:32]}"'


def _agency(board: Board) -> schemas.Agency:
    return schemas.Agency(
        id=board.slug,
        name=board.name,
        time_zone=board.zone.key,
        status_of_record=board.outside_record or None,
        categories=[
            schemas.Category(id=c.id, name=c.name, service=c.service) for c in board.columns
        ],
        suspensions=[
            schemas.Suspension(category=b.category, since=b.since, until=b.until)
            for b in board.banners
        ],
        hospitals=list(map(_hospital, board.rows)),
    )


def _hospital(row: Row) -> schemas.Hospital:
    return schemas.Hospital(
        id=row.pk,
        facility_id=row.facility_id,
        name=row.name,
        city=row.city,
        latitude=row.latitude,
        longitude=row.longitude,
        designations=row.designations,
        standby=row.standby,
        status={cell.column.id: cell.status for cell in row.cells},
        diversions=[
            schemas.Diversion(
                id=entry.pk,
                category=entry.category,
                status=entry.status,
                reason=entry.reason,
                reason_name=entry.reason_name,
                since=entry.since,
                expires_at=entry.expires_at,
                confirmed_at=entry.posted_at,
            )
            for entry in row.entries
        ],
    )


def events(boards: Boards, cursor: int | None, limit: int) -> schemas.Events:
    """Events that changed a board. Acts commit in the log's order, so a cursor misses none."""
    head = log.head().seq
    if cursor is not None and cursor > head:
        raise Problem(409, "This cursor is ahead of the log. Start again without one.")
    slugs = {board.pk: board.slug for board in boards}
    # Inside a JSON string the quotes would be escaped, so typed text can't pass for the flag.
    public = Event.objects.filter(agency_id__in=slugs, payload__contains='"public": true')
    found = list(
        public.filter(seq__gt=head if cursor is None else cursor, seq__lte=head)[: limit + 1]
    )
    page, more = found[:limit], len(found) > limit
    return schemas.Events(
        events=[
            schemas.Event(
                id=event.seq,
                kind=event.kind,
                occurred_at=event.occurred_at,
                agency=slugs[event.agency_id],
                hospital_id=event.hospital_id,
                diversion_id=event.diversion_id,
                category=event.data.get("category"),
            )
            for event in page
            if event.agency_id and event.data.get("public") is True
        ],
        cursor=page[-1].seq if more else head,
        more=more,
    )


def history(caller: Caller, query: schemas.HistoryQuery) -> schemas.History:
    rows = _history_rows(caller, query).order_by("-requested_at", "-pk")
    rows = rows.select_related("hospital").prefetch_related("signatures", "pauses")
    found = list(rows[: query.limit + 1])
    page = found[: query.limit]
    return schemas.History(
        requests=list(map(_request, page)), cursor=page[-1].pk if len(found) > len(page) else None
    )


def _history_rows(caller: Caller, query: schemas.HistoryQuery) -> QuerySet[Diversion]:
    zone = next(board.zone for board in caller.boards() if board.pk == caller.agency_id)
    is_agency = caller.organization_id == caller.agency_id
    rows = Diversion.objects.filter(
        **{"agency" if is_agency else "hospital": caller.organization_id}
    )

    def midnight(day: date) -> datetime:
        return datetime.combine(day, time.min, zone)

    if query.cursor:
        last = rows.filter(pk=query.cursor).values_list("requested_at", flat=True).first()
        if last is None:
            raise Problem(422, "cursor: it is not from this token's history.")
        rows = rows.filter(
            Q(requested_at__lt=last) | Q(pk__lt=query.cursor), requested_at__lte=last
        )
    if query.first_day and query.last_day and query.first_day > query.last_day:
        raise Problem(422, "first_day: it is after last_day.")
    if query.first_day:
        rows = rows.filter(requested_at__gte=midnight(query.first_day))
    if query.last_day:
        rows = rows.filter(requested_at__lt=midnight(query.last_day + timedelta(days=1)))
    if query.hospital:
        rows = rows.filter(hospital=query.hospital)
    if query.category:
        rows = rows.filter(category=query.category)
    return rows


def _request(diversion: Diversion) -> schemas.Request:
    return schemas.Request(
        id=diversion.pk,
        hospital_id=diversion.hospital_id,
        hospital_name=diversion.hospital.name,
        category=diversion.category,
        reason=diversion.reason,
        description=diversion.description,
        state=diversion.state,
        source=diversion.source,
        episode_id=diversion.episode_id or diversion.pk,
        requested_at=diversion.requested_at,
        requested_by=diversion.requested_by_name,
        started_at=diversion.started_at,
        ended_at=diversion.ended_at,
        pauses=list(map(schemas.Pause.model_validate, diversion.pauses.all())),
        signatures=list(map(schemas.Signature.model_validate, diversion.signatures.all())),
    )


def patient_advice(boards: Boards, asked: schemas.Patient) -> schemas.Advice:
    onset = None if asked.onset_hours is None else timedelta(hours=asked.onset_hours)
    patient = Patient(asked.level, asked.need, onset, frozenset(asked.conditions))
    scene = Point(asked.location.latitude, asked.location.longitude) if asked.location else None
    options = advice.options(patient, boards, scene)
    return schemas.Advice(
        caution=advice.CAUTION,
        destinations=[option.hospital.pk for option in options if option.is_destination],
        hospitals=list(map(_verdict, options)),
    )


def _verdict(option: advice.Option) -> schemas.Verdict:
    verdict, trip = option.verdict, option.verdict.trip
    return schemas.Verdict(
        hospital_id=option.hospital.pk,
        name=option.hospital.name,
        agency=option.board.slug,
        diverted=verdict.diverted,
        suitable=verdict.suitable,
        base_directs=verdict.base_directs,
        straight_line_miles=round(trip.miles, 1) if trip else None,
        estimated_minutes=option.minutes,
        findings=list(map(schemas.Finding.model_validate, verdict.findings)),
    )
