"""Schemathesis calls the API with whatever its OpenAPI document allows, and what it doesn't."""

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from hypothesis import HealthCheck, given, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance

from tests.board.scenes import bearer, divert

CHECKS = [not_a_server_error, status_code_conformance, response_schema_conformance]


@pytest.mark.django_db(transaction=True)
def test_no_request_causes_a_server_error_or_an_undocumented_answer(mercy, desert):
    divert(mercy)
    headers = bearer(mercy.hospital, mercy.hospital_manager, requests_per_minute=60_000)
    schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", WSGIHandler())
    answered = set()

    for result in schema.get_all_operations():
        for mode in GenerationMode:

            @given(case=result.ok().as_strategy(generation_mode=mode))
            @settings(
                max_examples=25,
                derandomize=True,
                database=None,
                deadline=None,
                suppress_health_check=list(HealthCheck),
            )
            def call(case):
                response = case.call_and_validate(headers=headers, checks=CHECKS)
                answered.add((case.path, response.status_code))

            call()

    for route in ("status", "events", "history", "advice"):
        assert {(f"/api/v1/{route}", 200), (f"/api/v1/{route}", 422)} <= answered
