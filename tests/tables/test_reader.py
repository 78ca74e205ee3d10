import io
import zipfile
from datetime import datetime

import pytest
from openpyxl import Workbook

from diversion.tables import Column, MissingColumns, TableError, limits, read_table

COLUMNS = [
    Column("hospital", ("facility name",), required=True),
    Column("beds", ("bed count",), required=True),
    Column("note"),
]
CLEAN = "hospital,beds\nSan José Pretend,12\nO\u2019Fiction General,7\n"
EXPECTED = [("San José Pretend", "12"), ("O\u2019Fiction General", "7")]


def read(data, chosen=None):
    with read_table(io.BytesIO(data), COLUMNS, chosen) as table:
        return [(row["hospital"], row["beds"]) for row in table]


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
@pytest.mark.parametrize("separator", ",;\t|")
def test_any_usual_encoding_and_separator_reads_the_same(encoding, separator):
    assert read(CLEAN.replace(",", separator).encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Больница", "cp1251"),
        ("Больница", "koi8_r"),
        ("协和医院", "gbk"),
        ("台北醫院", "big5"),
        ("東京病院", "shift_jis"),
        ("山田太郎", "shift_jis"),
        ("서울병원", "euc_kr"),
    ],
)
def test_another_alphabet_is_read_as_unicode_and_refused_in_its_own_code_page(name, encoding):
    text = f"hospital,beds\n{name},3\n"
    assert read(text.encode()) == [(name, "3")]
    with pytest.raises(TableError, match="Save it as CSV UTF-8"):
        read(text.encode(encoding))


@pytest.mark.parametrize(
    "name", ["Conceição", "Guðþór", "Väärä", "“¿Él?”", "Peñasco®†", "Mª José", "A ———— B"]
)
def test_western_accents_and_punctuation_are_not_taken_for_another_alphabet(name):
    assert read(f"hospital,beds\n{name},3\n".encode("cp1252")) == [(name, "3")]


@pytest.mark.parametrize(
    "data",
    [
        b"beds,note\n12,Hospital\n",
        b"Hospital\nbeds,note\n12,New\n",
        workbook(Notes=[["Hospital"]], Listing=[["beds", "note"], [12, "Hospital"]]),
    ],
    ids=["cell", "title", "sheet"],
)
def test_a_stray_word_does_not_stand_in_for_the_one_required_column(data):
    columns = [Column("hospital", required=True), Column("beds"), Column("note")]
    with pytest.raises(MissingColumns, match="for hospital"), read_table(io.BytesIO(data), columns):
        pass


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n , \n"),
        CLEAN.rstrip(),
        CLEAN.replace(",", " ,\u00a0"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("é", "e\u0301"),
        CLEAN.replace("12", '"=""12"""'),
        CLEAN.replace("hospital,beds", "FACILITY_NAME,Bed Count"),
        CLEAN.replace("12\n", "12\nhospital,beds\n"),
        "Hospital\nPrinted Monday, by nobody, for nobody\n\n" + CLEAN,
        "sep=;\n" + CLEAN.replace(",", ";"),
    ],
)
def test_untidy_files_read_as_the_clean_one(text):
    assert read(text.encode()) == EXPECTED


def test_a_workbook_is_read_from_the_sheet_that_holds_the_table():
    data = workbook(
        About=[["Made up"]],
        Data=[["Title"], [], ["Hospital", "Beds"], [datetime.fromisoformat("2024-01-02"), 12.0]],
    )
    assert read(data) == [("2024-01-02 00:00:00", "12")]


def test_two_sheets_with_the_table_are_refused_by_name():
    rows = [["hospital", "beds"], ["A", 1]]
    with pytest.raises(TableError, match='"May" and "June"'):
        read(workbook(May=rows, June=rows))


def test_unrecognized_columns_are_offered_and_can_be_chosen():
    data = b"Report\nPlace,Beds\nA,1\n"
    with pytest.raises(MissingColumns) as refusal:
        read(data)
    assert (refusal.value.missing, refusal.value.headings) == (["hospital"], ["Place", "Beds"])
    assert read(data, {"hospital": "Place"}) == [("A", "1")]


def test_every_bad_row_is_listed_by_its_spreadsheet_number():
    data = b'Title\n\nhospital,beds\n"Two\nlines",x\nMercy, North,3\nNul\0,4\nFine,5\nLast,y\n'

    def count_beds():
        with read_table(io.BytesIO(data), COLUMNS) as table:
            for row in table:
                if not row["beds"].isdigit():
                    table.reject(row.number, "Not a number.")

    with pytest.raises(TableError, match="4 rows have problems") as refusal:
        count_beds()
    assert [problem.row for problem in refusal.value.problems] == [4, 5, 6, 8]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\n\n", "no rows"),
        (b"%PDF-1.7", "a PDF"),
        (b"\xd0\xcf\x11\xe0....", "old Excel"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"hospital,beds\n\x81,1", "not text"),
        (b"hospital,beds,Beds\nA,1,2", "Two columns"),
        (b'hospital,beds\nA,1\nB,"2\nC,3\n', "Row 3: A quotation mark is never closed"),
    ],
)
def test_an_unusable_file_is_refused_with_its_cause(data, cause):
    with pytest.raises(TableError, match=cause):
        read(data)


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(TableError, match="No such file"), read_table(tmp_path / "x", COLUMNS):
        pass


def test_files_past_the_limits_are_refused_before_any_row_is_read(tmp_path):
    large, long = tmp_path / "large.csv", tmp_path / "long.csv"
    with large.open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    long.write_bytes(b"hospital,beds\n" + b"A,1\n" * limits.MAX_ROWS)
    for path in (large, long):
        with pytest.raises(TableError, match="the limit of"), read_table(path, COLUMNS):
            pytest.fail("opened")


def test_a_swollen_workbook_is_refused_unopened():
    file = io.BytesIO(workbook(Data=[["hospital", "beds"]]))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 20_000_000)
    with pytest.raises(TableError, match="swells"):
        read(file.getvalue())


def test_a_cell_that_spells_a_missing_heading_does_not_make_its_row_the_header():
    columns = [Column("hospital", required=True), Column("city"), Column("kind")]
    file = io.BytesIO(b"City,Kind\nIndio,Hospital\nBlythe,Clinic\n")
    with pytest.raises(MissingColumns, match="row 1 are: City, Kind"), read_table(file, columns):
        pass
