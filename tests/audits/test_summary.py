from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core import mail
from django.db import connection

from diversion.audits.models import MonthlySummary
from diversion.audits.tasks import send_monthly_summaries
from diversion.ledger import log
from diversion.ledger.models import Event
from notifications.models import Post
from notifications.sweep import sweep
from tests.audits.steps import disaster, ended


@pytest.fixture
def june(riverside, mercy, valley, bayside, wait, settings):
    """Leaves the clock just before 08:00 on July 1."""
    settings.NOTIFICATIONS_INLINE = True
    disaster(mercy, wait, call_after=30)
    ended(valley, "stroke", wait, hours=2)
    wait(days=29, hours=20, minutes=29)


def summaries():
    send_monthly_summaries()
    sweep()
    return [each for each in mail.outbox if each.subject.startswith("Diversion summary")]


def test_it_goes_out_once_on_the_first_morning_of_each_month(june, riverside, mercy, valley, wait):
    assert summaries() == []
    wait(minutes=1)
    readers = [riverside.agency_manager, riverside.reviewer]
    readers += [p for each in (mercy, valley) for p in (each.administrator, each.hospital_manager)]
    assert sorted(each.to[0] for each in summaries()) == sorted(each.email for each in readers)
    wait(days=30)
    assert len(summaries()) == len(readers)
    wait(days=1)
    assert sum("July 2026" in each.subject for each in summaries()) == len(readers)
    assert Event.objects.filter(kind="summary.sent").count() == 2


def test_the_agency_reads_of_all_and_a_hospital_of_itself(june, riverside, mercy, wait):
    wait(minutes=1)
    head = log.head()
    bodies = {each.to[0]: each.body for each in summaries()}

    whole, own = bodies[riverside.reviewer.email], bodies[mercy.administrator.email]
    assert "Hours on diversion: 2.5\n- Fictional Valley Hospital: 2.0 h in 1 episode" in whole
    assert "Hours on diversion: 0.5" in own
    assert "Calls on time: 0% (0 of 1; 1 default deadline)" in own
    assert "Valley" not in own
    assert f"first=2026-06-01&last=2026-06-30&hospital={mercy.hospital.pk}" in own
    assert all(str(head) in body for body in bodies.values())


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_workers_that_run_at_once_send_one_summary(june, wait):
    def work(_):
        try:
            send_monthly_summaries()
        finally:
            connection.close()

    wait(minutes=1)
    with ThreadPoolExecutor(3) as workers:
        list(workers.map(work, range(3)))
    assert MonthlySummary.objects.count() == 1
    assert Post.objects.filter(key__startswith="summary:").count() == 3
