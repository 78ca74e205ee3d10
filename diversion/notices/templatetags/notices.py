from django import template

from diversion.directory.models import Agency
from diversion.notices.models import Notice, NoticeQuerySet

register = template.Library()


@register.simple_tag
def notices_to_review(agency: Agency) -> NoticeQuerySet:
    waiting = Notice.objects.filter(duty__agency=agency).awaiting_review()
    return waiting.select_related("duty__hospital", "duty__agency").order_by("sent_at", "pk")
