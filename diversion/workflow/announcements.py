"""News of a change: to subscribers when the board changes, else only to those who asked."""

from django.urls import reverse

from diversion.policy.vocabulary import Party, Role
from notifications.api import Message, announce

from . import audiences
from .models import Diversion, Suspension
from .wording import local_time


def status_changed(diversion: Diversion, headline: str) -> None:
    """Outsiders read this, so it holds no name and no free text."""
    lines = [f"Reason: {diversion.reason_name}"] if diversion.reason_name else []
    if diversion.live and diversion.expires_at:
        lines.append(f"Re-opens {local_time(diversion.expires_at, diversion.agency)}.")
    told = [Role.CHARGE_NURSE]
    if diversion.origin != Party.HOSPITAL:
        told += [Role.HOUSE_SUPERVISOR, Role.ADMINISTRATOR]
    announce(
        f"episode:{diversion.episode_id or diversion.pk}",
        Message(f"{headline}: {diversion}", "\n".join(lines), _board(diversion)),
        topics=[
            f"agency:{diversion.agency_id}",
            f"hospital:{diversion.hospital_id}",
            *(f"category:{diversion.agency_id}:{each}" for each in diversion.closed_categories),
        ],
        audience=audiences.person(diversion.requested_by_id) + audiences.holders(diversion, told),
        data={
            "type": "diversion.changed",
            "agency": diversion.agency.slug,
            "hospital": diversion.hospital_id,
            "hospital_name": diversion.hospital.name,
            "category": diversion.category,
            "closes": diversion.closes,
            "reason": diversion.reason,
            "status": _status(diversion),
            "expires_at": _expiry(diversion),
        },
    )


def request_settled(diversion: Diversion) -> None:
    """A request was scheduled, or came to nothing."""
    audience = audiences.person(diversion.requested_by_id)
    if diversion.origin != Party.PROVIDER:
        audience = audiences.requester_and_nurses(diversion)
    subject = f"{diversion.get_state_display()}: the request for {diversion}"
    message = Message(subject, diversion.outcome_note, diversion.get_absolute_url())
    announce(f"request:{diversion.pk}", message, audience=audience)


def category_changed(suspension: Suspension, headline: str) -> None:
    agency = suspension.agency
    announce(
        f"suspension:{suspension.pk}",
        Message(f"{headline} ({agency})", path=_board(suspension)),
        topics=[f"agency:{agency.pk}", f"category:{agency.pk}:{suspension.category}"],
    )


def _board(about: Diversion | Suspension) -> str:
    return reverse("board:agency", args=[about.agency.slug])


def _status(diversion: Diversion) -> str:
    if not diversion.live:
        return "open"
    return "suspended" if diversion.suspended else "diverting"


def _expiry(diversion: Diversion) -> str | None:
    return diversion.expires_at.isoformat() if diversion.live and diversion.expires_at else None
