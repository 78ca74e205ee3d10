"""What callers hand over to be sent."""

from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any, Self


@dataclass(frozen=True)
class Message:
    # This alone goes by text message, pager or chat, so it never holds what someone typed.
    subject: str
    body: str = ""
    path: str = ""


@dataclass(frozen=True)
class Step:
    at: datetime
    # Selectors, which become people only when the step is sent: shifts change.
    audience: tuple[str, ...]
    message: Message

    def to_json(self) -> dict[str, Any]:
        return {"at": self.at.isoformat(), "audience": self.audience, **asdict(self.message)}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        message = Message(stored["subject"], stored["body"], stored["path"])
        return cls(datetime.fromisoformat(stored["at"]), tuple(stored["audience"]), message)
