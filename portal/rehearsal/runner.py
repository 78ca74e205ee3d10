"""Runs scenario files, each scenario on a simulated clock and rolled back afterward."""

import tomllib
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

import time_machine
from django.db import transaction
from django.utils import timezone

from diversion.policy.loader import PolicyError, shipped_sources
from diversion.policy.refusal import Refusal
from diversion.workflow import clock
from diversion.workflow.models import Diversion, Duty, Signature, Suspension
from diversion.workflow.states import State
from notifications import api as notifications
from notifications.sweep import sweep

from . import acting, checking, script
from .script import Act, Scenario, ScriptError, Strict
from .stage import Stage


class Outcome(NamedTuple):
    scenario: str
    # Empty if it passed.
    failure: str


def rehearse(path: Path) -> Iterator[Outcome]:
    try:
        tables = _scenario_tables(path)
    except ScriptError as error:
        yield Outcome(str(path), f"error: {error}")
        return
    for number, table in enumerate(tables, 1):
        name = isinstance(table, dict) and table.get("name")
        try:
            scenario = script.read_scenario(table)
            failure = _run(scenario, _policy_source(scenario.policy, path))
        except (ScriptError, PolicyError) as error:
            failure = f"error: {' '.join(str(error).splitlines())}"
        yield Outcome(f"{path.name}: {name or f'scenario {number}'}", failure)


def _scenario_tables(path: Path) -> list[Any]:
    try:
        document = tomllib.loads(_read(path))
    except tomllib.TOMLDecodeError as error:
        raise ScriptError(f"not valid TOML: {error}") from error
    tables = document.pop("scenario", None)
    if document:
        raise ScriptError(f"{next(iter(document))}: unknown key")
    if not tables or not isinstance(tables, list):
        raise ScriptError("it holds no [[scenario]]")
    return tables


def _policy_source(policy: str, scenario_file: Path) -> str:
    shipped = shipped_sources()
    if policy in shipped:
        return shipped[policy]
    for path in (scenario_file.parent / policy, Path(policy)):
        if path.is_file():
            return _read(path)
    raise ScriptError(f'policy "{policy}" is neither a file nor one of: {", ".join(shipped)}')


def _read(path: Path) -> str:
    try:
        return path.read_text("utf-8-sig")
    except OSError as error:
        raise ScriptError(f"can't read {path}: {error.strerror}") from error
    except UnicodeDecodeError as error:
        raise ScriptError(f"{path} is not UTF-8 text") from error


def _run(scenario: Scenario, source: str) -> str:
    """The first step that failed: what follows it would only echo that failure."""
    start = scenario.start.astimezone(UTC)
    with time_machine.travel(start, tick=False) as traveler, transaction.atomic():
        failure = next(_failures(scenario, Stage(scenario, source), traveler), "")
        transaction.set_rollback(True)
    return failure


def _failures(scenario: Scenario, stage: Stage, traveler: Any) -> Iterator[str]:
    for number, table in enumerate(scenario.steps, 1):
        label = "".join(f" ({key} = {table[key]!r})" for key in table if key in script.SHAPES)
        try:
            expected, found = _take(script.read_step(table), stage, traveler)
        except ScriptError as error:
            yield f"step {number}{label}: error: {error}"
        else:
            if expected != found:
                yield f"step {number}{label}: expected {expected}, found {found}"


def _take(step: Strict, stage: Stage, traveler: Any) -> checking.Comparison:
    match step:
        case Act():
            return _attempt(step, stage)
        case script.Wait():
            _wait(step.subject, traveler)
            return "", ""
        case script.StatusCheck():
            return checking.compare_status(step, stage)
        case script.NeedsCheck():
            return checking.compare_needs(step, stage)
        case script.DutyCheck():
            return checking.compare_duty(step, stage)
        case script.RemindedCheck():
            _sweep()
            return checking.compare_reminded(step, stage)
        case script.PatientCheck():
            return checking.compare_patient(step, stage)
    raise TypeError(f"No way to take {step!r}")


def _attempt(step: Act, stage: Stage) -> checking.Comparison:
    expected = f"refusal {step.refused}" if step.refused else "success"
    before = _records() if step.refused else None
    try:
        acting.perform(step, stage)
    except Refusal as refusal:
        if refusal.code != step.refused:
            return expected, f"refusal {refusal.code}: {refusal}"
        return expected, expected if _records() == before else "a refusal that changed the record"
    return expected, "success"


def _records() -> list[object]:
    """All but the note that the history keeps of a request which the policy turned down."""
    tables = (
        Diversion.objects.exclude(state=State.REFUSED),
        Signature.objects,
        Duty.objects,
        Suspension.objects,
    )
    return [list(rows.order_by("pk").values_list()) for rows in tables]


def _wait(length: timedelta, traveler: Any) -> None:
    """Stop the clock at each moment that has work, as a worker that never sleeps would."""
    end = timezone.now() + length
    _sweep()
    while timezone.now() < end:
        traveler.move_to(_next_stop(end))
        _sweep()


def _next_stop(end: datetime) -> datetime:
    soonest = min(filter(None, (clock.next_wake(), notifications.next_due(), end)))
    return min(max(soonest, timezone.now() + timedelta(seconds=1)), end).astimezone(UTC)


def _sweep() -> None:
    clock.catch_up()
    sweep()
