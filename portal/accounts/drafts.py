"""Keeping a form that arrives after its session has ended, until its author signs in again."""

import json
import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from diversion.directory.models import Person

from . import vault
from .models import Draft

LIFE = timedelta(hours=12)

_AUTHOR_COOKIE = "author"
# Inputs named draft_* are session.js's description of the form, and not part of it.
_NEVER_KEPT = re.compile(r"password|secret|(^|[-_])pin$|^csrfmiddlewaretoken$|^draft_")


@dataclass(frozen=True)
class KeptForm:
    path: str
    fields: list[tuple[str, str]]
    # The form as its author saw it: what it was for, and each label with its answer.
    caption: str
    answers: list[tuple[str, str]]
    had_files: bool
    saved_at: datetime


def mark_author(request: HttpRequest, response: HttpResponse, person: Person) -> None:
    """Note whose forms this browser shows, in a cookie that outlives the session.

    The cookie grants nothing. It is signed with the CSRF secret, so it lapses with those forms.
    """
    response.set_signed_cookie(
        _AUTHOR_COOKIE,
        str(person.pk),
        salt=request.META["CSRF_COOKIE"],
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )


def author_id(request: HttpRequest) -> int | None:
    salt = request.META.get("CSRF_COOKIE", "")
    value = request.get_signed_cookie(_AUTHOR_COOKIE, default=None, salt=salt)
    # Someone who was deactivated will never sign in to claim a form.
    is_active = value and Person.objects.filter(pk=value, is_active=True).exists()
    return int(value) if value and is_active else None


def keep(request: HttpRequest, person_id: int) -> None:
    sent = request.POST
    fields = [
        (name, value)
        for name, values in sent.lists()
        for value in values
        if not _NEVER_KEPT.search(name)
    ]
    as_seen = list(zip(sent.getlist("draft_label"), sent.getlist("draft_answer"), strict=False))
    content = {
        "path": request.get_full_path(),
        "fields": fields,
        "caption": sent.get("draft_caption", ""),
        "answers": as_seen or [(name.replace("_", " "), value) for name, value in fields if value],
        "had_files": bool(request.FILES),
    }
    row = {"saved_at": timezone.now(), "sealed_content": vault.seal(json.dumps(content))}
    Draft.objects.update_or_create(person_id=person_id, defaults=row)


def kept_for(person: Person) -> KeptForm | None:
    draft = Draft.objects.filter(person=person, saved_at__gt=timezone.now() - LIFE).first()
    if draft and (content := vault.unseal(draft.sealed_content)):
        return KeptForm(**json.loads(content), saved_at=draft.saved_at)
    return None


def discard(person: Person) -> None:
    Draft.objects.filter(person=person).delete()
