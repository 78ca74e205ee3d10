"""The state's facility listing: the real editions, and made-up ones."""

import csv
import io
from collections import Counter

import pytest
from django.core.management import CommandError, call_command

from diversion.directory.acts.hospitals import add_hospital, designate
from diversion.directory.models import Hospital
from diversion.directory.rosters.hospitals import import_hospitals
from diversion.ledger import log
from diversion.policy.criteria import Details
from diversion.rulebook.versions import load_shipped
from diversion.tables import TableError
from diversion.workflow import acts as workflow
from tests.directory.helpers import events, table
from tests.needs import shared_path

HEADER = "OSHPD_ID,FACILITY_NAME,COUNTY_NAME,ER_SERVICE_LEVEL_DESC,FACILITY_STATUS_DESC"


@pytest.fixture(autouse=True)
def agencies(db):
    load_shipped()


def run(*args):
    out = io.StringIO()
    call_command(*args, stdout=out, stderr=io.StringIO())
    return out.getvalue()


def edition(year):
    return str(shared_path(f"data/hcai_facility_listing_{year}.csv"))


def row(number, status="Open", level="Emergency - Basic", county="Riverside"):
    return f"1063300{number:02},MADE-UP HOSPITAL {number},{county},{level},{status}"


def load(*rows, header=HEADER, actor=None):
    return import_hospitals(table(header, *rows), actor=actor)


def active_ids():
    return sorted(int(h.facility_id[-2:]) for h in Hospital.objects.active() if h.facility_id)


def test_the_2026_listing_gives_127_hospitals_and_a_second_run_changes_nothing():
    run("import_hospitals", edition(2026))
    exported = list(csv.DictReader(io.StringIO(run("export_hospitals"))))
    assert Counter(each["agency"] for each in exported) == {
        "los-angeles": 70,
        "icema": 19,
        "riverside": 17,
        "alameda": 13,
        "contra-costa": 8,
    }
    assert Counter(each["standby"] for each in exported) == {"yes": 6, "no": 121}
    before = log.head(), Hospital.history.count()
    assert "127 unchanged" in run("import_hospitals", edition(2026))
    assert (log.head(), Hospital.history.count()) == before


def test_2026_over_2020_renames_and_retires_and_keeps_designations():
    assert "128 added" in run("import_hospitals", edition(2020))
    beverly = Hospital.objects.get(name="BEVERLY HOSPITAL")
    designate(beverly, ["stemi"], actor=None)

    counts = import_hospitals(edition(2026), actor=None).counts

    assert (counts["added"], counts["retired"], counts["renamed"]) == (1, 2, 16)
    assert (Hospital.objects.active().count(), Hospital.objects.count()) == (127, 129)
    beverly.refresh_from_db()
    assert beverly.name == "ADVENTIST HEALTH WHITE MEMORIAL MONTEBELLO"
    assert beverly.designations == ["stemi"]
    assert beverly.history.earliest().name == "BEVERLY HOSPITAL"


@pytest.mark.parametrize(
    "header",
    [
        "HCAI_ID,FAC_NAME,COUNTY,ER_SERVICE_LEVEL,FACILITY_STATUS",
        "Facility Number,Facility Name,County,Emergency Room Service Level,Status",
        "OSHPD_ID,FACILITY_N,COUNTY_NAM,ER_SERVICE,FACILITY_S",
        "HCAI Facility ID,DBA Name,DBA County,ED Level,License Status Description",
    ],
)
def test_other_editions_head_their_columns_differently(header):
    others = [row(2, "Suspense"), row(3, level="None"), row(4, county="Fresno"), row(5, level="")]
    load(row(1), *others, header=header)
    assert active_ids() == [1]


def test_a_listing_without_service_levels_is_refused_rather_than_import_clinics():
    with pytest.raises(TableError, match="emergency service level"):
        load("306330001,A CLINIC,Riverside,Clinic", header="ID,NAME,COUNTY,LICENSE_TYPE_DESC")


def test_a_hospital_dropped_from_the_listing_is_retired_and_comes_back_with_it(riverside):
    add_hospital(riverside.agency, actor=None, name="Typed by Hand")
    load(*map(row, range(6)))
    assert load(*map(row, range(5))).counts["retired"] == 1
    assert active_ids() == [0, 1, 2, 3, 4]
    assert Hospital.objects.get(name="Typed by Hand").retired_at is None
    assert load(*map(row, range(6))).counts["restored"] == 1


def test_part_of_a_listing_retires_only_what_it_shows_as_closed():
    load(*map(row, range(8)), row(20, county="Alameda"))
    outcome = load(row(0), row(1, "Closed"))
    assert active_ids() == [0, 2, 3, 4, 5, 6, 7, 20]
    assert "leaves out 6 hospitals in Riverside" in outcome.notes[0]


def test_a_hospital_is_not_retired_while_it_is_diverting(mercy):
    Hospital.objects.filter(pk=mercy.hospital.pk).update(facility_id="106330001")
    nurse, details = mercy.charge_nurse, Details("unforeseen_event", "Flooded")
    diversion = workflow.request(
        mercy.hospital, "internal_disaster", details, actor=nurse, initials=nurse.initials
    )
    outcome = load(row(1, "Closed"), row(2))
    assert active_ids() == [1, 2]
    assert "was not retired" in outcome.notes[0]

    workflow.end(diversion, actor=nurse)
    load(row(1, "Closed"), row(2))
    assert active_ids() == [2]


def test_a_listing_adopts_a_typed_hospital_and_its_clinic_does_not_retire_it(riverside):
    typed = add_hospital(riverside.agency, actor=None, name="Made-Up Hospital 1")
    load("306330099,MADE-UP HOSPITAL 1,Riverside,Not Applicable,Open", row(1))
    typed.refresh_from_db()
    assert (typed.name, typed.facility_id) == ("Made-Up Hospital 1", "106330001")
    assert list(Hospital.objects.active()) == [typed]


def test_an_agency_manager_imports_only_their_own_counties(riverside):
    load(row(1), row(2, county="Alameda"), actor=riverside.agency_manager)
    assert active_ids() == [1]
    assert events("hospital.added")[0].actor_id == riverside.agency_manager.pk


def test_a_dry_run_reports_and_changes_nothing(tmp_path):
    (path := tmp_path / "listing.csv").write_bytes(table(HEADER, row(1)).read())
    before = log.head()
    assert "Added: MADE-UP HOSPITAL 1" in run("import_hospitals", str(path), "--dry-run")
    assert (Hospital.objects.count(), log.head()) == (0, before)


def test_a_missing_file_is_refused_plainly(tmp_path):
    with pytest.raises(CommandError, match="Can't open"):
        run("import_hospitals", str(tmp_path / "none.csv"))


def test_a_blank_service_level_retires_nothing():
    load(row(1), row(2))
    outcome = load(row(1, level=""), row(2, level=""))
    assert active_ids() == [1, 2]
    assert "service level is blank" in outcome.notes[0]
