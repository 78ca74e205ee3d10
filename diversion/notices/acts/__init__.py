"""Every way to change a notice. Each act takes its turn, re-reads its rows, and may refuse."""

from .drafting import ask_for_signature, discard_draft, save_draft
from .reviewing import accept, send_back
from .sending import mark_sent_another_way, send_again, sign

__all__ = [
    "accept",
    "ask_for_signature",
    "discard_draft",
    "mark_sent_another_way",
    "save_draft",
    "send_again",
    "send_back",
    "sign",
]
