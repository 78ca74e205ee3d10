from datetime import timedelta

import pytest
from django.db import OperationalError
from django.template.loader import render_to_string
from django.utils import timezone

from notifications import api, ladders, outbox, watchdog
from notifications.channels.email import Email
from notifications.models import Delivery
from tests.notifications.fixtures import remind


def record(key="duty:1"):
    return " ".join(render_to_string("notifications/attempts.html", {"key": key}).split())


def test_mail_waits_out_an_outage_and_the_record_says_why(mercy, smtp, wait):
    smtp.stop()
    remind(mercy.charge_nurse)
    wait()
    assert "The mail server is not working" in record()
    assert watchdog.outbox_depth() == 1
    smtp.start()
    wait(1)
    assert len(smtp.received(to=mercy.charge_nurse.email)) == 1
    assert 'Email to Nora Nightshift: <span class="text-good">sent' in record()
    assert "Connection refused" in record()


def test_retries_back_off_and_end(mercy, smtp, wait):
    smtp.replies[mercy.charge_nurse.email] = "451 Try later"
    remind(mercy.charge_nurse)
    waits = []
    while due := api.next_due():
        waits.append((due - timezone.now()).total_seconds())
        wait(waits[-1] / 60)
    assert waits[:5] == [0, 5, 10, 20, 40]
    assert max(waits) == 600
    delivery = Delivery.objects.get()
    assert (delivery.state, len(delivery.failures)) == ("failed", len(waits))
    assert timedelta(seconds=sum(waits[:-1])) <= outbox.GIVE_UP_AFTER
    assert "451 Try later" in record()


def test_an_urgent_reminder_goes_within_a_minute_of_a_long_outages_end(mercy, smtp, wait):
    smtp.stop()
    remind(mercy.charge_nurse, urgent=True)
    for _ in range(8):
        wait(10)
    smtp.start()
    wait(1)
    assert len(smtp.messages) == 1


def test_a_refused_address_is_given_up_and_holds_up_no_other(mercy, smtp, wait):
    smtp.replies[mercy.charge_nurse.email] = "550 No such <b>user</b>"
    remind(mercy.charge_nurse)
    remind(mercy.ed_physician, "duty:2")
    wait()
    assert [mail.recipients for mail in smtp.messages] == [[mercy.ed_physician.email]]
    assert api.next_due() is None
    assert "550 No such &lt;b&gt;user" in record()


def test_a_server_that_hangs_times_out(mercy, smtp, wait, settings):
    settings.EMAIL_TIMEOUT = 0.2
    smtp.hangs_on = lambda address: True
    remind(mercy.charge_nurse)
    wait()
    assert "timed out" in record()


def test_with_no_mail_server_set_up_the_record_says_so(mercy, wait, settings):
    settings.EMAIL_BACKEND = "notifications.channels.email.NoMailServer"
    remind(mercy.charge_nurse)
    wait()
    assert "EMAIL_URL" in record()


def test_reminders_that_piled_up_in_an_outage_go_as_one(mercy, smtp, wait):
    smtp.stop()
    remind(mercy.charge_nurse, repeat_every=timedelta(minutes=5))
    for _ in range(4):
        wait(5)
    smtp.start()
    wait(1)
    assert len(smtp.messages) == 1
    assert record().count("Replaced by a later message") == 3


def test_nothing_goes_out_once_stopped_even_in_the_middle_of_a_run(
    mercy, wait, mailoutbox, monkeypatch
):
    send = Email.send
    monkeypatch.setattr(Email, "send", lambda *args: (api.stop("duty:1", "duty:2"), send(*args)))
    remind(mercy.charge_nurse)
    remind(mercy.charge_nurse, "duty:2")
    wait()
    assert len(mailoutbox) == 1
    assert {*Delivery.objects.values_list("state", "reason")} == {
        ("sent", ""),
        ("skipped", "No longer needed"),
    }


def test_a_dead_couriers_claim_is_sent_when_its_lease_ends(mercy, wait, mailoutbox):
    remind(mercy.charge_nurse)
    ladders.climb()
    claimed = next(outbox.claims("email"))
    wait(1)
    assert mailoutbox == []
    wait(1)
    assert claimed.uid in mailoutbox[0].message()["Message-ID"]
    assert outbox.INTERRUPTED in record()


def test_an_urgent_reminder_overtakes_a_backlog(mercy, wait, mailoutbox):
    for number in range(3):
        remind(mercy.charge_nurse, f"duty:{number}")
    ladders.climb()
    remind(mercy.charge_nurse, "duty:9", "Urgent", urgent=True)
    wait(1)
    assert mailoutbox[0].subject == "Urgent"


def test_typed_text_stays_text_in_headers(mercy, smtp, wait):
    remind(mercy.charge_nurse, subject="Peña\r\nBcc: other@else.example\u2028x", body="Núñez\n.\nx")
    wait()
    (mail,) = smtp.messages
    assert mail["Subject"] == "Peña Bcc: other@else.example x"
    assert mail.recipients == [mercy.charge_nurse.email]
    assert mail.get_content().splitlines()[:3] == ["Núñez", ".", "x"]


@pytest.mark.django_db(transaction=True)
def test_a_database_that_drops_after_a_send_causes_no_repeat(mercy, wait, mailoutbox, monkeypatch):
    mark_sent = outbox.mark_sent

    def drop_once(delivery):
        if not drops:
            drops.append(delivery)
            raise OperationalError("the connection is lost")
        mark_sent(delivery)

    drops = []
    monkeypatch.setattr(outbox, "mark_sent", drop_once)
    remind(mercy.charge_nurse)
    wait()
    wait(10)
    assert (len(drops), len(mailoutbox)) == (1, 1)
