"""Turning the steps that have come due into posts."""

from collections.abc import Mapping
from datetime import datetime

from django.db import transaction
from django.utils import timezone

from .addressing import address, resolve
from .messages import Step
from .models import Ladder, Post

# Small enough that an act never waits long for the sweep's locks.
BATCH = 200


def climb() -> bool:
    """Post the current step of one batch of due ladders, urgent first. False if none was due."""
    now = timezone.now()
    due = Ladder.objects.filter(due_at__lte=now)
    if not due.exists():
        return False
    with transaction.atomic():
        # A locked ladder is another sweep's, or is being stopped.
        ladders = due.select_for_update(skip_locked=True).order_by("-urgent", "due_at")[:BATCH]
        steps = {ladder: [Step.from_json(step) for step in ladder.steps] for ladder in ladders}
        people = resolve({who for each in steps.values() for step in each for who in step.audience})
        posts = [_advance(ladder, steps[ladder], people, now) for ladder in steps]
        Post.objects.bulk_create(post for post, _ in posts)
        address(posts, now)
        _save(list(steps))
    return bool(steps)


def _advance(
    ladder: Ladder, steps: list[Step], people: Mapping[str, set[int]], now: datetime
) -> tuple[Post, set[int]]:
    """Move the ladder past its latest due step. Returns that step's post, and whom it is for."""
    reached = sum(step.at <= now for step in steps)
    step = steps[reached - 1]
    audiences = [{p for who in each.audience for p in people[who]} for each in steps[reached - 1 :]]
    told = next(filter(None, audiences), set())

    notes = []
    if reached - ladder.climbed > 1:
        notes.append("Earlier steps were skipped, because this one was already due.")
    if not audiences[0]:
        notes.append("Nobody to tell at this step, so it went up." if told else "Nobody to tell.")
    post = Post(
        key=ladder.key,
        kind=Post.Kind.REMINDER,
        urgent=ladder.urgent,
        at=max(step.at, ladder.due_at or step.at),
        note=" ".join(notes),
        **vars(step.message),
    )

    ladder.climbed, ladder.nobody_to_tell = reached, not audiences[0]
    if reached < len(steps):
        ladder.due_at = steps[reached].at
    else:
        ladder.due_at = now + ladder.repeat_every if ladder.repeat_every else None
    return post, told


def _save(ladders: list[Ladder]) -> None:
    # An upsert writes a batch several times faster than bulk_update's CASE for each row.
    Ladder.objects.bulk_create(
        ladders,
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=["climbed", "due_at", "nobody_to_tell"],
    )
