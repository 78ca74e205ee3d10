"""Who was reminded of what during an episode, and whether it reached them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import tzinfo

from django.db.models import Prefetch

from diversion.audits.wording import counted, moment_of
from diversion.notices.pdf import Document
from diversion.workflow.models import Diversion, Duty
from diversion.workflow.reminders import keys_of
from notifications.models import Delivery, Post

from .parts import lines, section

# An overdue duty is chased without end, so the middle of a long run is told as a count.
KEPT_AT_EACH_END = 5


def print_reminders(
    document: Document, requests: Sequence[Diversion], duties: Sequence[Duty], zone: tzinfo
) -> None:
    keys = [key for request in requests for key in keys_of(request)]
    keys += [duty.reminder_key for duty in duties]
    posts = Post.objects.filter(key__in=keys, kind=Post.Kind.REMINDER).order_by("at", "pk")
    runs = defaultdict(list)
    for pk, key in posts.values_list("pk", "key"):
        runs[key].append(pk)
    kept = {pk for run in runs.values() for pk in run[:KEPT_AT_EACH_END] + run[-KEPT_AT_EACH_END:]}
    deliveries = Prefetch("deliveries", Delivery.objects.select_related("person").order_by("pk"))
    rows = [
        [
            moment_of(post.at, zone),
            post.subject,
            lines(post.note, *(_fate(each, zone) for each in post.deliveries.all())),
        ]
        for post in posts.filter(pk__in=kept).prefetch_related(deliveries)
    ]
    columns = {"Due to go": 4, "Reminder": 6, "To whom": 7}
    section(document, "Reminders", columns, rows, otherwise="No reminder went out.")
    if left_out := sum(map(len, runs.values())) - len(kept):
        document.note(
            f"Of a long run of reminders, the first {KEPT_AT_EACH_END} and the last "
            f"{KEPT_AT_EACH_END} are shown. That leaves out {counted(left_out, 'reminder')}."
        )


def _fate(delivery: Delivery, zone: tzinfo) -> str:
    fates: dict[str, str] = {
        Delivery.State.SENT: f"sent {moment_of(delivery.sent_at, zone)}",
        Delivery.State.FAILED: "not delivered",
        Delivery.State.SKIPPED: f"not sent ({delivery.reason})",
        Delivery.State.WAITING: "not sent yet",
    }
    return f"{delivery.person}, {delivery.channel.label.lower()}: {fates[delivery.state]}"
