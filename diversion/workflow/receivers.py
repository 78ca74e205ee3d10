"""Keeps diversions true to changes in the directory."""

from typing import Any

from diversion.directory.models import Agency, Hospital
from diversion.policy.refusal import Code, Refusal

from . import groups, lifecycle
from .acts.turns import turn
from .models import Diversion
from .states import State


def release_hospital(hospital: Hospital, **_: Any) -> None:
    with turn() as now:
        live = Diversion.objects.live().filter(hospital=hospital)
        if running := live.running().first():
            raise Refusal(
                Code.TOO_EARLY,
                f"{hospital} is on {running.category_name} diversion.",
                instead="Try again once it has re-opened.",
            )
        for waiting in live:
            note = "The hospital left the agency's board."
            lifecycle.close(waiting, State.CANCELED, now, actor=None, note=note)


def recount_hospitals(agency: Agency, **_: Any) -> None:
    with turn() as now:
        groups.rebalance(agency, now)
