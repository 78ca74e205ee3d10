from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction
from django.db.models import F

from diversion.ledger import log, verification
from diversion.ledger.models import Event
from tests.ledger.unguarded import drop_triggers


def write(count=6):
    with log.exclusive():
        for number in range(count):
            log.record("test.happened", f"Thing {number}, café", actor=None, data={"n": 1.10})


def verify_log(*arguments):
    out = StringIO()
    call_command("verify_log", *arguments, stdout=out)
    return out.getvalue()


def renumber(first, by):
    Event.objects.filter(seq__gte=first).update(seq=F("seq") + 100)
    Event.objects.filter(seq__gt=100).update(seq=F("seq") - 100 + by)


def forge(seq, *, sealed):
    event = Event.objects.get(seq=1)
    event.seq, event.summary = seq, "Forged"
    if sealed:
        event.previous_digest = Event.objects.get(seq=seq - 1).digest
        event.digest = event.digest_as(seq)
    event.save()


@pytest.fixture
def unguarded(db):
    write()
    drop_triggers()


# Transactional, so that each case but the first meets the triggers as a flush left them.
@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("attempt", ["update", "delete", "wipe"])
def test_the_database_refuses_to_alter_the_log(attempt):
    write()
    statement = {
        "update": "UPDATE ledger_event SET summary = 'x' WHERE seq = 2",
        "delete": "DELETE FROM ledger_event WHERE seq = 6",
        "wipe": {
            "postgresql": "TRUNCATE ledger_event",
            "sqlite": "INSERT OR REPLACE INTO ledger_event SELECT * FROM ledger_event",
        }[connection.vendor],
    }[attempt]
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        connection.cursor().execute(statement)
    assert "Events: 6." in verify_log()


def test_an_untouched_log_verifies_across_batches(db, monkeypatch):
    assert "empty" in verify_log()
    monkeypatch.setattr(verification, "_BATCH", 4)
    write(9)
    assert str(log.head()) in verify_log("--head", str(log.head())[:20])


def test_an_act_that_fails_inside_another_leaves_no_gap(db):
    def fail():
        with log.exclusive():
            write(2)
            raise LookupError

    with log.exclusive():
        write(1)
        with pytest.raises(LookupError):
            fail()
        write(1)
    assert verification.verify().seq == 2


@pytest.mark.parametrize(
    "field", [f.name for f in Event._meta.fields if not f.primary_key], ids=str
)
def test_a_change_to_any_column_is_named(unguarded, field):
    value = 7 if field.endswith("_id") else "2001-01-01T00:00Z"
    Event.objects.filter(seq=3).update(**{field: value})
    with pytest.raises(CommandError, match="Event 3 was changed"):
        verify_log()


@pytest.mark.parametrize(
    ("tamper", "finding"),
    [
        (lambda: forge(3, sealed=True), "Event 3 was changed"),
        (lambda: Event.objects.filter(seq=1).delete(), "Event 1 was removed"),
        (lambda: Event.objects.filter(seq__in=[3, 4]).delete(), "Event 3 was removed"),
        (lambda: (Event.objects.filter(seq=3).delete(), renumber(4, -1)), "Event 3 was removed"),
        (lambda: (renumber(3, 1), forge(3, sealed=False)), "Event 3 was inserted"),
        (lambda: (renumber(3, 1), forge(3, sealed=True)), "Event 3 was inserted"),
        (lambda: forge(0, sealed=False), "Event 0 was inserted"),
        (lambda: forge(7, sealed=False), "Event 7 was inserted"),
        (lambda: forge(50, sealed=False), "Event 50 was inserted"),
    ],
)
def test_the_first_tampered_event_is_named(unguarded, tamper, finding):
    tamper()
    with pytest.raises(CommandError, match=finding):
        verify_log()


def test_a_printed_head_shows_an_end_that_was_cut_off_or_rewritten(unguarded):
    printed = str(log.head())
    Event.objects.filter(seq__gte=5).delete()
    assert "intact" in verify_log()
    with pytest.raises(CommandError, match="Event 5 was removed"):
        verify_log("--head", printed)
    write(3)
    with pytest.raises(CommandError, match="Event 6 was printed with another digest"):
        verify_log("--head", printed)


def test_a_head_too_short_to_prove_anything_is_refused(db):
    with pytest.raises(CommandError, match="at least 16 characters"):
        verify_log("--head", "3:ab")
