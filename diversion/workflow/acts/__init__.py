"""Everything that a person can do to a diversion or a duty, one function each.

An act takes its turn in one transaction, re-reads its rows and the actor's roles, and either
makes its whole change, events and reminders included, or raises `Refusal`.
"""

from .completing import close_not_needed, complete, log_call, report_board_down
from .ending import confirm_needed, decline, end, remove, withdraw
from .overseeing import ask, assign, reopen_duty
from .paper import PaperSigner, enter_paper
from .requesting import amend, renew, request
from .signing import countersign, record_verbal, sign
from .suspending import resume, suspend

__all__ = [
    "PaperSigner",
    "amend",
    "ask",
    "assign",
    "close_not_needed",
    "complete",
    "confirm_needed",
    "countersign",
    "decline",
    "end",
    "enter_paper",
    "log_call",
    "record_verbal",
    "remove",
    "renew",
    "reopen_duty",
    "report_board_down",
    "request",
    "resume",
    "sign",
    "suspend",
    "withdraw",
]
