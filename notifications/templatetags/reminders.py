"""What other pages show of reminders: their health, and the record of each one."""

from collections.abc import Set
from typing import Any

from django import template
from django.db.models import Prefetch, QuerySet

from notifications import watchdog
from notifications.messages import Message
from notifications.models import Delivery, Ladder, Post

register = template.Library()


@register.simple_tag
def reminder_health(request: Any) -> watchdog.Health:
    # Both the masthead and the banner ask.
    if not hasattr(request, "reminder_health"):
        request.reminder_health = watchdog.health_for(request.user.pk)
    return request.reminder_health


@register.simple_tag
def faults_at(*organization_ids: Set[int]) -> list[Message]:
    return watchdog.faults_at(set().union(*organization_ids))


@register.simple_tag
def posts_about(key: str) -> QuerySet[Post]:
    deliveries = Delivery.objects.select_related("person").order_by("pk")
    posts = Post.objects.filter(key=key).order_by("-pk")
    return posts.prefetch_related(Prefetch("deliveries", deliveries))


@register.simple_tag
def ladder_for(key: str) -> Ladder | None:
    return Ladder.objects.filter(key=key).first()
