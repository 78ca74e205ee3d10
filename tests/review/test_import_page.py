import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from diversion.directory.models import Upload
from diversion.review.imports import uploads
from diversion.review.tasks import import_uploads
from diversion.workflow.models import Diversion
from tests import cast
from tests.review.past import downloaded, soup_of, text_of

UPLOAD = reverse("review:import", args=["riverside"])
CLEAN = "hospital,category,start,end\nImaginary Mercy Hospital,Stroke,1/1/24 10:00,1/1/24 11:00\n"


@pytest.fixture
def manager(client, riverside, mercy):
    client.force_login(riverside.agency_manager)
    return client


def upload(client, text):
    return client.post(UPLOAD, {"file": SimpleUploadedFile("log.csv", text.encode())}, follow=True)


def submit(client, response, **changes):
    """Send the preview's form as a browser would."""
    form = soup_of(response).main.form
    data = {
        select["name"]: (select.find(selected=True) or select.option)["value"]
        for select in form.select("select")
    }
    data |= {box["name"]: "on" for box in form.select("input[checked]")}
    return client.post(response.request["PATH_INFO"], data | changes, follow=True)


def test_a_file_is_previewed_and_then_imported_once(manager):
    preview = upload(manager, CLEAN)
    assert "Imaginary Mercy HospitalStrokeJan 1, 2024, 10:00 PST" in text_of(preview)
    assert not Diversion.objects.exists()
    for _ in range(2):
        assert "Added 1 diversion" in text_of(submit(manager, preview, confirm=""))
    assert (Diversion.objects.count(), Upload.objects.count()) == (1, 0)
    assert "every row has been imported before" in text_of(upload(manager, CLEAN))


def test_the_page_asks_for_columns_and_then_for_names(manager, mercy):
    rows = [f"{name},CVA,1/1/24 10:00,1/1/24 11:00" for name in ("IMH", "Brand New")]
    page = upload(manager, "\n".join(["Who,What,start,end", *rows]))
    page = submit(manager, page, **{"columns-hospital": "Who", "columns-category": "What"})
    assert "needs your help" in text_of(page)
    answers = {"hospitals-imh": mercy.hospital.pk, "categories-cva": "stroke"}
    page = submit(manager, page, create_hospitals="on", **answers)
    assert "Hospitals to add1" in text_of(page)
    page = submit(manager, page, confirm="", **{"categories-cva": "trauma"})
    assert not Diversion.objects.exists()
    submit(manager, page, confirm="")
    assert set(Diversion.objects.values_list("hospital__name", "category")) == {
        (mercy.hospital.name, "trauma"),
        ("Brand New", "trauma"),
    }


def test_bad_rows_are_all_listed_and_cannot_be_confirmed(manager):
    page = upload(manager, CLEAN + "Imaginary Mercy Hospital,Stroke,=soon,later\n" * 300)
    assert "300 rows have problems" in text_of(page)
    link = soup_of(page).find("a", string="Download them all")
    assert downloaded(manager.get(link["href"])).count(b"is not a date") == 300
    submit(manager, page, confirm="")
    assert not Diversion.objects.exists()


@pytest.mark.parametrize("text", ["%PDF-1.7", "\0\0\0\0\0", "PK\3\4 torn", " \n"])
def test_a_file_that_is_no_table_is_explained(manager, text):
    assert "can't be imported" in text_of(upload(manager, text))


def test_a_large_file_is_left_to_the_task_while_its_page_refreshes(manager, monkeypatch):
    monkeypatch.setattr(uploads, "QUICK", 10)
    waiting = upload(manager, CLEAN)
    url = waiting.request["PATH_INFO"]
    assert waiting["Refresh"]
    import_uploads()
    assert submit(manager, manager.get(url), confirm="")["Refresh"]
    import_uploads()
    done = manager.get(url)
    assert "Added 1 diversion" in text_of(done)
    assert "Refresh" not in done


def test_a_manager_who_lost_the_role_meanwhile_imports_nothing(manager, riverside, monkeypatch):
    preview = upload(manager, CLEAN)
    monkeypatch.setattr(uploads, "QUICK", 10)
    submit(manager, preview, confirm="")
    riverside.agency_manager.grants.all().delete()
    import_uploads()
    assert not Diversion.objects.exists()


def test_a_preview_whose_file_was_replaced_says_so(manager):
    first = upload(manager, CLEAN)
    upload(manager, CLEAN)
    assert "Upload it again" in text_of(submit(manager, first, confirm=""))


def test_only_the_agencys_managers_import(manager, riverside, mercy, alameda):
    url = upload(manager, CLEAN).request["PATH_INFO"]
    for person, status in [
        (riverside.reviewer, 403),
        (mercy.hospital_manager, 404),
        (alameda.agency_manager, 404),
    ]:
        manager.force_login(person)
        assert manager.get(UPLOAD).status_code == status
        assert manager.post(url, {"confirm": ""}).status_code == 404
    manager.force_login(cast.hire(riverside.agency, "agency_manager", name="Second Manager"))
    assert manager.post(url, {"confirm": ""}).status_code == 403
