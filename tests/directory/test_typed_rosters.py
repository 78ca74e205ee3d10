import io

import pytest

from diversion.directory.models import Agency, Hospital
from diversion.directory.rosters.designations import read_designations
from diversion.directory.rosters.export import export_hospitals
from diversion.directory.rosters.hospitals import import_hospitals
from diversion.directory.rosters.wording import Unreadable
from diversion.policy.vocabulary import Designation
from diversion.rulebook.versions import load_shipped
from diversion.tables import Row, TableError
from tests.directory.helpers import table


def load(*lines):
    return import_hospitals(table(*lines), actor=None)


def held(**cells):
    return " ".join(sorted(read_designations(Row(2, cells)).held))


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("Level II Trauma, STEMI, PSC", "stemi stroke_primary trauma"),
        ("Trauma (Level 1) / SRC / CSC", "stemi stroke_comprehensive trauma"),
        ("Level I Pediatric Trauma", "pediatric_trauma"),
        ("Peds Trauma II", "pediatric_trauma"),
        ("Level I Adult & Pediatric Trauma Center", "pediatric_trauma trauma"),
        ("Trauma (adult and pediatric)", "pediatric_trauma trauma"),
        ("Level I Trauma; Level II Peds", "pediatric_trauma trauma"),
        ("Level 2", "trauma"),
        ("Level III NICU", ""),
        ("Acute Stroke Ready Hospital + Base Station", "base stroke_ready"),
        ("Stroke - Comprehensive\nE.C.P.R.", "ecpr stroke_comprehensive"),
        ("PMC SART STEMI", "pmc sexual_assault stemi"),
        ("None", ""),
    ],
)
def test_designations_as_people_write_them(cell, expected):
    assert held(designations=cell) == expected


@pytest.mark.parametrize("designation", Designation)
def test_the_portals_own_ids_and_labels_are_understood(designation):
    assert held(designations=designation.value) == designation
    assert held(designations=designation.label) == designation


@pytest.mark.parametrize(
    "cell", ["Wizardry", "not trauma", "STEMI (pending)", "Pediatric", "Level IX Trauma", "?"]
)
def test_what_is_unclear_is_not_guessed(cell):
    with pytest.raises(Unreadable, match="not a designation"):
        held(designations=cell)


def test_a_column_for_each_designation():
    cells = {"trauma": "II", "stemi": "X", "stroke": "Comprehensive", "base": "no"}
    assert held(**cells) == "stemi stroke_comprehensive trauma"
    assert held(pediatric_trauma="Level 1", stroke="PSC") == "pediatric_trauma stroke_primary"
    assert held(trauma="Level I Pediatric") == "pediatric_trauma"
    with pytest.raises(Unreadable, match="Under stemi"):
        held(stemi="?")


def test_a_stroke_center_of_no_stated_tier_is_flagged():
    reading = read_designations(Row(2, {"designations": "Stroke Center"}))
    assert reading.held == {Designation.STROKE_PRIMARY}
    assert "read as a primary stroke center" in reading.notes[0]


def test_a_partial_roster_designates_by_name_and_retires_nothing(mercy, valley, bayside):
    load(
        "Hospital,Specialties,Status",
        "imaginary mercy hosp.,STEMI,",
        "Fictional Valley Hospital,,Closed",
    )
    mercy.hospital.refresh_from_db()
    assert mercy.hospital.name == "Imaginary Mercy Hospital"
    assert mercy.hospital.designations == ["stemi"]
    assert Hospital.objects.active().count() == 3


def test_a_blank_cell_keeps_designations_and_none_clears_them(mercy, valley):
    load("name,designations", "Imaginary Mercy Hospital,", "Fictional Valley Hospital,none")
    assert Hospital.objects.get(pk=mercy.hospital.pk).designations == ["trauma", "stroke_primary"]
    assert Hospital.objects.get(pk=valley.hospital.pk).designations == []


@pytest.mark.parametrize(
    ("heading", "place", "slug"),
    [
        ("County", "L.A.", "los-angeles"),
        ("County", "san bernardino county", "icema"),
        ("LEMSA", "ICEMA", "icema"),
        ("EMS Agency", "Contra Costa County EMS", "contra-costa"),
    ],
)
def test_the_agency_comes_from_its_name_or_its_county(db, heading, place, slug):
    load_shipped()
    load(f"Name,{heading}", f"Example General,{place}")
    assert Hospital.objects.get().agency.slug == slug


def test_every_bad_row_is_named_and_nothing_is_imported(riverside, alameda):
    with pytest.raises(TableError) as caught:
        load(
            "id,name,county,designations,latitude",
            "1,Good,Riverside,STEMI,",
            "2,Slip,Riversde,,",
            "3,Odd,Riverside,Wizardry,",
            "4,,Riverside,,",
            "1,Good Again,Riverside,,",
            "1.06E+08,Rounded,Riverside,,",
            "7,Lost,,,",
            "8,Far,Riverside,,133.9",
        )
    causes = dict(caught.value.problems)
    expected = ["Did you mean Riverside", "Wizardry", "no name", "Row 2", "rounded", "county", "90"]
    assert list(causes) == [3, 4, 5, 6, 7, 8, 9]
    assert all(part in cause for part, cause in zip(expected, causes.values(), strict=True))
    assert not Hospital.objects.exists()


def test_a_new_hospital_that_resembles_a_known_one_is_flagged(mercy):
    outcome = load("name,county", "Mercy Hospital,Riverside")
    assert "If it is Imaginary Mercy Hospital" in outcome.notes[0]


def test_the_export_imports_back_unchanged(riverside):
    load(
        "id,name,county,designations,standby,phone,lat,long",
        '0123,"=Señora, St. Mary",Riverside,"PSC, Level I Trauma",yes,+1 951 555 0100,33.9,-117.4',
        ",No Id Hospital,Riverside,,,,,",
    )
    exported = export_hospitals(Agency.objects.all(), actor=None)
    assert "'=Señora" in exported
    Hospital.objects.all().delete()
    import_hospitals(io.BytesIO(exported.encode()), actor=None)
    assert export_hospitals(Agency.objects.all(), actor=None) == exported
    assert import_hospitals(io.BytesIO(exported.encode()), actor=None).changes == []


def test_a_rosters_short_names_and_own_numbers_find_the_states_hospitals(mercy):
    Hospital.objects.update(facility_id="106330001")
    outcome = load("ID,Hospital,Designations,Beds", "7,Imaginary Mercy,CSC,120")
    hospital = Hospital.objects.get()
    assert (hospital.facility_id, hospital.designations) == ("106330001", ["stroke_comprehensive"])
    assert outcome.notes == ["These columns were not read: Beds."]


def test_a_roster_with_the_listings_columns_still_retires_nothing(riverside):
    header = "id,name,county,ED level,status,designations"
    load(header, *(f"10633000{n},Number {n},Riverside,Basic,Active,PSC" for n in range(3)))
    load(header, "106330000,Number 0,Riverside,,Active,", "106330001,Number 1,Riverside,,Closed,")
    assert Hospital.objects.active().count() == 3


def test_a_county_list_of_receiving_hospitals_is_understood(db):
    load_shipped()
    load("Receiving Hospital,County,Stroke Cert", "Example General,Riverside,CSC")
    assert Hospital.objects.get(name="Example General").designations == ["stroke_comprehensive"]
