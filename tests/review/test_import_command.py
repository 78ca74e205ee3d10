import csv
from datetime import datetime, time, timedelta
from io import StringIO

import pytest
import time_machine
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone
from openpyxl import Workbook

from diversion.directory.acts.hospitals import update_hospital
from diversion.directory.models import Hospital
from diversion.ledger.models import Event
from diversion.review.history.export import HEADINGS, history_rows
from diversion.review.history.past_board import board_at
from diversion.review.imports import saving, spool
from diversion.review.imports.matching import Choices
from diversion.review.imports.preview import preview_of
from diversion.review.imports.reading import HistoryFile
from diversion.review.management.commands import import_history
from diversion.review.models import HistoryImport
from diversion.review.scope import Scope, on_record
from diversion.tables import csv_chunks
from diversion.workflow.models import Diversion, Duty
from tests import cast
from tests.needs import shared_path
from tests.review.past import PACIFIC, diverted, local

MERCY = "Imaginary Mercy Hospital"
HEADER = "hospital,category,start,end"


def command(*arguments):
    out = StringIO()
    call_command(*arguments, stdout=out, stderr=StringIO())
    return out.getvalue()


@pytest.fixture
def run(tmp_path, mercy):
    def import_lines(*lines, flags=()):
        path = tmp_path / "log.csv"
        path.write_text("\n".join(lines))
        return command("import_history", str(path), "--agency", "riverside", *flags)

    return import_lines


def periods():
    return list(Diversion.objects.order_by("started_at").values_list("started_at", "ended_at"))


def days(count):
    return [f"{MERCY},stroke,1/{day}/2024 10:00,1/{day}/2024 11:00" for day in range(1, count + 1)]


@pytest.mark.parametrize(
    "header",
    [
        "Hospital,Bypass Type,Bypass Start,Bypass End",
        "Hospital,Category,Time Closed,Time Opened",
        "Hospital,Type,Date/Time Diverted,Date/Time Reopened",
    ],
)
def test_other_boards_words_for_a_diversion_are_understood(run, header):
    run(header, f"{MERCY},Trauma Bypass,1/2/2024 1400,1/2/2024 1500")
    assert periods() == [(local("2024-01-02 14:00"), local("2024-01-02 15:00"))]


def test_san_franciscos_log_gives_its_known_hours_and_adds_nothing_twice(db):
    cast.staffed_agency("los-angeles")
    arguments = (
        *("import_history", str(shared_path("data/sf_hospital_diversions_excerpt.csv"))),
        *("--agency", "los-angeles", "--create-hospitals"),
        *("--category", "ED=ed_als", "--category", "Trauma Override=trauma"),
    )

    def hours(first):
        text = command("report_hours", "--agency=los-angeles", "--from", first, "--to=2024-01-31")
        return {(r["hospital"], r["category"]): r["hours"] for r in csv.DictReader(StringIO(text))}

    assert "Diversions added: 140." in command(*arguments)
    events = Event.objects.count()
    assert "Diversions added: 0. Already there: 140." in command(*arguments)
    assert Event.objects.count() == events
    van_ness = ("California Pacific Medical Center - Van Ness", "ed_als")
    assert hours("2023-12-01")[van_ness] == "24.26"
    assert hours("2024-01-01").items() >= {
        (van_ness, "23.42"),
        (("University of California, San Francisco Medical Center - Parnassus", "ed_als"), "21.36"),
        (("Zuckerberg San Francisco General", "ed_als"), "16.80"),
        (("Zuckerberg San Francisco General", "trauma"), "72.34"),
    }


def test_imported_rows_are_marked_and_set_nothing_in_motion(run):
    events = Event.objects.count()
    run(f"{HEADER},reason", f"{days(1)[0]},Equipment_Failure", f"{days(1)[0]},again")
    row = Diversion.objects.get()
    assert (row.source, row.live, row.reason) == ("import", False, "equipment_failure")
    assert not Duty.objects.exists()
    assert [event.kind for event in Event.objects.all()[events:]] == ["import.history"]


@pytest.mark.parametrize(
    "lines",
    [
        [
            "FACILITY NAME;Divert Type;Start Date/Time;End Date/Time",
            "{h};STROKE;{d} 11:30 PM;{n} 1:00 AM",
        ],
        [
            "Resource,Status,Start Date,Start Time,End Date,End Time",
            "{h},Stroke Divert,{d},2330,{n},0100",
        ],
        ["Hospital,Type,Date,Time On,Time Off", "{h},stroke,{d},23:30,01:00"],
        ["Hospital,Type,Start,Start Time,End,End Time", "{h},stroke,{d},23:30,{n},01:00"],
        ["Hospital,Type,Start Date,End Date", "{h},stroke,{d} 23:30,{n} 01:00"],
        ["Hospital,Type,Began,Duration (hours)", "{h},stroke,{d} 23:30,1.5"],
        ["Hospital,Type,Start (UTC),End (UTC)", "{h},stroke,{n} 07:30,{n} 09:00"],
        [
            "Diversion log",
            "",
            f"{HEADER},minutes",
            "{h},stroke,{d} 23:30,{n} 1:00,90",
            "Total,,,,90",
        ],
    ],
)
def test_other_boards_layouts_read_alike(run, lines):
    run(*(line.format(h=MERCY.upper(), d="1/5/2024", n="1/6/2024") for line in lines))
    assert periods() == [(local("2024-01-05 23:30"), local("2024-01-06 01:00"))]


def test_a_workbook_with_dates_and_times_in_their_own_cells_reads_like_the_csv(run, tmp_path):
    book = Workbook()
    book.active.append(["Hospital", "Category", "Date", "Start Time", "End Time"])
    book.active.append([MERCY, "Stroke", datetime(2024, 1, 1), time(10), time(11)])  # noqa: DTZ001
    book.save(tmp_path / "log.xlsx")
    command("import_history", str(tmp_path / "log.xlsx"), "--agency", "riverside")
    assert "added: 0. Already there: 1." in run(HEADER, *days(1))


@pytest.mark.parametrize(
    ("heading", "duration", "end"),
    [
        ("minutes", "60", "01:30-07:00"),
        ("minutes", "120", "01:30-08:00"),
        ("duration", "2", "01:30-08:00"),
    ],
)
def test_a_duration_settles_the_repeated_autumn_hour(run, heading, duration, end):
    run(f"{HEADER},{heading}", f"{MERCY},stroke,11/3/2024 00:30,11/3/2024 01:30,{duration}")
    assert periods() == [(local("2024-11-03 00:30"), local(f"2024-11-03 {end}"))]


def test_every_bad_row_is_listed_and_then_nothing_is_imported(run):
    bad = {
        f"{MERCY},stroke,11/3/2024 00:30,11/3/2024 01:30": "A time falls in the hour that repeats",
        f"{MERCY},stroke,3/10/2024 02:30,3/10/2024 04:00": "03/10/2024 02:30 never happened",
        f"{MERCY},stroke,1/2/2024 10:00,1/1/2024 10:00": "It ends before it starts",
        f"{MERCY},stroke,1/2/2024 10:00,": "The end is empty",
        f"{MERCY},stroke,1/2/2024 10:00,1/2/2190 10:00": "It ends in the future",
        f"{MERCY},stroke,31/1/2024 10:00,2/1/2024 10:00": '"31/1/2024 10:00" is not a date',
        f"{MERCY},burns,1/2/2024 10:00,1/2/2024 11:00": 'The agency has no category named "burns"',
        ",stroke,1/2/2024 10:00,1/2/2024 11:00": "The hospital is empty",
        f"{'x' * 201},stroke,1/2/2024 10:00,1/2/2024 11:00": "The hospital is longer than 200",
    }
    hospitals = Hospital.objects.count()
    with pytest.raises(CommandError) as refusal:
        run(HEADER, days(1)[0].replace(MERCY, "New Place"), *bad, flags=["--create-hospitals"])
    for number, cause in enumerate(bad.values(), 3):
        assert f"Row {number}: {cause}" in str(refusal.value)
    assert '--category "THEIRS=OURS"' in str(refusal.value)
    assert (Diversion.objects.count(), Hospital.objects.count()) == (0, hospitals)


def test_flags_answer_what_a_file_leaves_open(run, mercy):
    lines = ["Who,Up,Down", "IMH,1/1/2024 10:00,1/1/2024 11:00", "Elsewhere,?,?"]
    with pytest.raises(CommandError, match='--column "hospital=HEADING"'):
        run(*lines)
    flags = [
        *("--column=hospital=Who", "--column=start=Up", "--column=end=Down"),
        *("--category", "=trauma", f"--hospital=imh={MERCY}", "--hospital=Elsewhere=-"),
    ]
    assert "added: 1. Already there: 0. Left out: 1." in run(*lines, flags=flags)
    assert Diversion.objects.get(hospital=mercy.hospital).category == "trauma"
    with pytest.raises(CommandError, match=r"'burns' names no single category.*stroke"):
        run(*lines, flags=["--category=ED=burns"])


def test_a_hospital_is_found_by_a_former_name_and_namesakes_by_their_ids(run, mercy):
    update_hospital(mercy.hospital, actor=None, name="Twin", facility_id="106000001")
    twin = Hospital.objects.create(
        name="Twin", facility_id="106000002", agency=mercy.hospital.agency
    )
    with pytest.raises(CommandError, match="more than one hospital"):
        run(HEADER, days(1)[0].replace(MERCY, "Twin"))
    run(f"{HEADER},OSHPD ID", days(1)[0], days(2)[1].replace(MERCY, "Twin") + ",106000002")
    found = Diversion.objects.order_by("started_at").values_list("hospital", flat=True)
    assert list(found) == [mercy.hospital.pk, twin.pk]


def test_the_portals_own_export_imports_back(run, mercy):
    original = diverted(mercy.hospital, "2024-11-03 01:10-08:00", "2024-11-03 01:50-08:00")
    rows = history_rows(Scope(original.agency).diversions(), PACIFIC)
    run("".join(csv_chunks(HEADINGS, rows)))
    assert periods() == [(original.started_at, original.ended_at)] * 2


@pytest.fixture
def between_batches(monkeypatch):
    """Runs a function after each batch of two rows is saved."""

    def arrange(function):
        monkeypatch.setattr(spool, "BATCH", 2)
        monkeypatch.setattr(saving, "BATCH", 2)
        monkeypatch.setattr(import_history.Command, "_reporter", lambda *_: function)

    return arrange


@pytest.mark.django_db(transaction=True)
def test_rows_stay_hidden_until_the_last_and_no_transaction_spans_the_import(run, between_batches):
    seen = []
    between_batches(
        lambda *_: seen.append(
            (Diversion.objects.count(), on_record().count(), connection.in_atomic_block)
        )
    )
    run(HEADER, *days(5))
    assert seen == [(2, 0, False), (4, 0, False), (5, 0, False)]
    assert on_record().count() == 5


def test_an_interrupted_import_takes_back_its_own_rows_only(run, mercy, between_batches):
    run(HEADER, *days(1))

    def interrupt(done, expected):
        diverted(mercy.hospital, "2025-01-01 10:00", "2025-01-01 11:00")
        if done == 6:
            raise KeyboardInterrupt

    between_batches(interrupt)
    with pytest.raises(KeyboardInterrupt):
        run(HEADER, *days(9))
    assert Diversion.objects.filter(source="import").count() == 1
    assert on_record().count() == 4


def test_an_import_taken_for_dead_is_undone_and_cannot_go_on(run, between_batches):
    def stall(done, expected):
        with time_machine.travel(timezone.now() + timedelta(minutes=2)):
            saving.clear_abandoned()

    between_batches(stall)
    with pytest.raises(CommandError, match="interrupted"):
        run(HEADER, *days(5))
    assert not Diversion.objects.exists()
    assert HistoryImport.objects.get().hides_after is None
    between_batches(lambda *_: None)
    assert "added: 5." in run(HEADER, *days(5))


def test_a_preview_does_not_take_unfinished_rows_for_imported_ones(
    run, riverside, tmp_path, between_batches
):
    def known():
        file = HistoryFile(tmp_path / "log.csv", Scope(riverside.agency), Choices())
        return preview_of(file, lambda *_: None).known

    meanwhile = []
    between_batches(lambda *_: meanwhile.append(known()))
    run(HEADER, *days(3))
    assert (meanwhile, known()) == ([0, 0], 3)


def test_the_past_board_shows_no_row_of_an_unfinished_import(run, riverside, between_batches):
    def diverting():
        moment = datetime(2024, 1, 1, 10, 30, tzinfo=riverside.agency.zone)
        return board_at(moment, Scope(riverside.agency)).diverting

    meanwhile = []
    between_batches(lambda *_: meanwhile.append(diverting()))
    run(HEADER, *days(3))
    assert (meanwhile, diverting()) == ([0, 0], 1)
