from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from diversion.directory.models import Grant, Person
from diversion.policy.vocabulary import Role
from notifications import api
from notifications.api import Message, Step
from notifications.models import Delivery, InboxItem, Ladder, Post, Route
from notifications.sweep import sweep
from tests import cast

KEY = "duty:1"
ROLES = ["charge_nurse", "house_supervisor", "administrator"]


def chase(staff, key=KEY, **options):
    """Charge nurses now, house supervisors in 5 minutes, and administrators in 10."""
    now, pk = timezone.now(), staff.hospital.pk
    steps = [
        Step(now + timedelta(minutes=5 * n), (f"role:{pk}:{role}",), Message(f"Step {n}", "", "/d"))
        for n, role in enumerate(ROLES)
    ]
    api.remind(key, steps, concerns=[pk], **options)


def sent(mailoutbox):
    return [(mail.subject, *mail.to) for mail in mailoutbox]


def test_each_step_goes_once_at_its_time_by_mail_and_to_the_inbox(mercy, wait, mailoutbox):
    chase(mercy)
    for minutes in (0, 0, 4):
        wait(minutes)
    assert sent(mailoutbox) == [("Step 0", mercy.charge_nurse.email)]
    assert mailoutbox[0].body.endswith("http://127.0.0.1:8000/d")
    assert api.next_due() == timezone.now() + timedelta(minutes=1)
    wait(1)
    assert sent(mailoutbox)[1:] == [("Step 1", mercy.house_supervisor.email)]
    assert api.reminded(KEY) == {mercy.charge_nurse.pk, mercy.house_supervisor.pk}
    assert InboxItem.objects.count() == 2


def test_after_an_outage_only_the_current_step_goes(mercy, wait, mailoutbox):
    chase(mercy, repeat_every=timedelta(minutes=15))
    wait(600)
    wait(1)
    assert sent(mailoutbox) == [("Step 2", mercy.administrator.email)]
    assert "Earlier steps were skipped" in Post.objects.get().note


def test_the_last_step_repeats_until_stopped(mercy, wait, mailoutbox):
    chase(mercy, repeat_every=timedelta(minutes=15))
    for minutes in (10, 14, 1, 15):
        wait(minutes)
    api.stop(KEY)
    wait(60)
    assert [mail.subject for mail in mailoutbox] == ["Step 2"] * 3
    assert api.next_due() is None


def test_a_new_ladder_replaces_the_old(mercy, wait, mailoutbox):
    chase(mercy)
    later = timezone.now() + timedelta(hours=1)
    api.remind(KEY, [Step(later, (f"person:{mercy.ed_physician.pk}",), Message("Later"))])
    wait(30)
    wait(30)
    assert sent(mailoutbox) == [("Later", mercy.ed_physician.email)]


def test_an_act_that_rolls_back_reminds_nobody(mercy, wait, mailoutbox):
    with transaction.atomic():
        chase(mercy)
        transaction.set_rollback(True)
    wait(0)
    assert mailoutbox == []


def test_those_on_shift_are_told_and_everyone_once_the_shift_ends(mercy, wait):
    night = cast.hire(mercy.hospital, Role.CHARGE_NURSE, name="Nina Notreal")
    Grant.objects.filter(person=night).update(on_shift_until=timezone.now() + timedelta(minutes=1))
    chase(mercy, "during")
    wait(0)
    chase(mercy, "after")
    wait(2)
    assert api.reminded("during") == {night.pk}
    assert api.reminded("after") == {night.pk, mercy.charge_nurse.pk}


def test_nobody_to_tell_climbs_at_once_and_is_a_fault(mercy, wait, mailoutbox):
    Person.objects.filter(pk=mercy.charge_nurse.pk).update(is_active=False)
    chase(mercy)
    wait(0)
    assert sent(mailoutbox) == [("Step 0", mercy.house_supervisor.email)]
    assert Ladder.objects.get().nobody_to_tell
    assert "Nobody to tell" in Post.objects.get().note


def test_a_ladder_with_nobody_on_it_stays_a_fault(mercy, wait, mailoutbox):
    Grant.objects.filter(organization=mercy.hospital).delete()
    chase(mercy)
    wait(60)
    assert mailoutbox == []
    assert Ladder.objects.get().nobody_to_tell


def test_urgent_reminders_go_first_and_cannot_be_muted(mercy, valley, wait, mailoutbox):
    Route.objects.create(person=mercy.charge_nurse, channel="email", reminders=False)
    chase(valley, "routine")
    chase(mercy, "muted")
    chase(mercy, "urgent", urgent=True)
    wait(0)
    assert [mail.to[0] for mail in mailoutbox] == [
        mercy.charge_nurse.email,
        valley.charge_nurse.email,
    ]
    assert Delivery.objects.get(post__key="muted").reason == "Turned off by this person"
    assert api.reminded("muted") == {mercy.charge_nurse.pk}


def test_an_idle_sweep_costs_five_queries(mercy, wait, django_assert_num_queries):
    chase(mercy)
    wait(0)
    with django_assert_num_queries(5):
        sweep()
