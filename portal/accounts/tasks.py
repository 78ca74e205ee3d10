from celery import shared_task
from django.utils import timezone

from . import drafts
from .models import CacheEntry, Draft
from .sessions import SessionStore


@shared_task
def tidy() -> None:
    """Delete the sessions, drafts and rate-limit counts whose time has passed."""
    now = timezone.now()
    SessionStore.clear_expired()
    Draft.objects.filter(saved_at__lte=now - drafts.LIFE).delete()
    CacheEntry.objects.filter(expires__lt=now).delete()
