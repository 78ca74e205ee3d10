"""Version 1 of the API. Nothing here writes, since signatures belong to people."""

import logging
from typing import Any, cast

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import URLPattern, path, re_path
from django.utils.cache import get_conditional_response
from django.views.decorators.cache import cache_control
from django.views.decorators.csrf import csrf_exempt
from ninja import NinjaAPI, Query
from ninja.errors import ValidationError

from diversion.board.models import Scope
from diversion.policy.refusal import Refusal

from . import answers, schemas
from .access import Bearer, Caller, Problem

logger = logging.getLogger(__name__)

api = NinjaAPI(
    title="Diversion Portal API",
    version="1",
    description="Read-only diversion status for dispatch systems and hospital dashboards.",
    docs_url=None,
    urls_namespace="board:api",
)


def _or_errors(answer: type, *codes: int) -> dict[int, Any]:
    return {200: answer} | dict.fromkeys(sorted({401, 403, 413, 422, 429, *codes}), schemas.Error)


def _caller(request: HttpRequest) -> Caller:
    return cast(Any, request).auth


@api.get(
    "/status",
    auth=Bearer(Scope.STATUS),
    response=_or_errors(schemas.StatusNow, 404) | {304: None},
    operation_id="status",
    summary="Status now",
)
def status(request: HttpRequest, query: Query[schemas.StatusQuery]) -> HttpResponseBase:
    """Every hospital of your agency and its neighbors. A request that still waits for signatures
    looks open. Send the last answer's `ETag` as `If-None-Match` to get 304 if nothing changed.
    """
    body, etag = answers.status_now(_caller(request).boards(query.agency))
    response = HttpResponse(body, content_type="application/json", headers={"ETag": etag})
    return get_conditional_response(request, etag, response=response) or response


@api.get(
    "/events",
    auth=Bearer(Scope.EVENTS),
    response=_or_errors(schemas.Events, 404, 409),
    operation_id="events",
    summary="Changes since a cursor",
)
def events(request: HttpRequest, query: Query[schemas.EventsQuery]) -> schemas.Events:
    """Each change of status, oldest first. One change can bring others with it, so read the
    status again after any event.
    """
    return answers.events(_caller(request).boards(query.agency), query.cursor, query.limit)


@api.get(
    "/history",
    auth=Bearer(Scope.HISTORY),
    response=_or_errors(schemas.History),
    operation_id="history",
    summary="Past requests",
)
def history(request: HttpRequest, query: Query[schemas.HistoryQuery]) -> schemas.History:
    """Your own hospital's or agency's requests, newest first, with their signatures."""
    # A misspelled filter would otherwise pass for an answer about one hospital.
    filters = schemas.HistoryQuery.model_fields
    if unknown := request.GET.keys() - filters.keys():
        raise Problem(422, f"{min(unknown)[:40]}: no such filter. Use: {', '.join(filters)}.")
    caller = _caller(request)
    page = answers.history(caller, query)
    logger.info("API key %d read %d requests of history", caller.token_id, len(page.requests))
    return page


@api.post(
    "/advice",
    auth=Bearer(Scope.ADVICE),
    response=_or_errors(schemas.Advice, 400),
    operation_id="advice",
    summary="Patient advice",
)
def advice(request: HttpRequest, patient: schemas.Patient) -> schemas.Advice:
    """Whether each hospital's diversions apply to a patient, and by which clause. It stores
    nothing; it is a POST so that the question stays out of access logs.
    """
    return answers.patient_advice(_caller(request).boards(), patient)


@api.exception_handler(Problem)
def _problem(request: HttpRequest, problem: Problem) -> HttpResponse:
    return problem.response()


@api.exception_handler(Refusal)
def _refusal(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    return Problem(422, f"{refusal.field}: {refusal}").response()


@api.exception_handler(ValidationError)
def _invalid(request: HttpRequest, invalid: ValidationError) -> HttpResponse:
    def describe(error: dict[str, Any]) -> str:
        # A location starts with where it was sent and, in a body, with the argument's name.
        place = [str(part) for part in error["loc"] if part not in ("query", "body", "patient")]
        return f"{'.'.join(place) or 'body'}: {error['msg']}."

    return Problem(422, " ".join(map(describe, invalid.errors[:10]))).response()


@csrf_exempt
def _unknown(request: HttpRequest) -> HttpResponse:
    return Problem(404, "No such route. They are listed at /api/v1/docs.").response()


def routes() -> list[URLPattern]:
    """The API's URLs. They ask for a token, and never for a session."""
    patterns = [p for p in api.urls[0] if isinstance(p, URLPattern) and p.name != "api-root"]
    # Ninja finds its own prefix by this name.
    patterns.append(path("", _unknown, name="api-root"))
    patterns.append(re_path("", _unknown, name="unknown"))
    for pattern in patterns:
        private = cache_control(private=True, no_cache=True)(pattern.callback)
        pattern.callback = login_not_required(private)
    return patterns
