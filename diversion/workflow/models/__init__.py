from .diversions import Diversion, Signature, Source
from .duties import Call, Duty, DutyKind, DutyState
from .suspensions import Pause, Suspension

__all__ = [
    "Call",
    "Diversion",
    "Duty",
    "DutyKind",
    "DutyState",
    "Pause",
    "Signature",
    "Source",
    "Suspension",
]
