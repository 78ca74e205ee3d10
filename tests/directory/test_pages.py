import pytest
from bs4 import BeautifulSoup
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from diversion.directory.models import Hospital, Person, Provider
from diversion.policy.vocabulary import Role
from tests import cast
from tests.directory.helpers import events, operator, text_of


def url(name, *rows):
    return reverse(f"directory:{name}", args=[row.pk for row in rows])


def test_each_manager_finds_only_their_own_on_the_manage_page(client, riverside, mercy, bayside):
    expected = {
        mercy.hospital_manager: mercy.hospital.name,
        riverside.agency_manager: riverside.agency.name,
        riverside.provider_supervisor: riverside.provider.name,
    }
    for person, name in expected.items():
        client.force_login(person)
        response = client.get(url("manage"))
        links = BeautifulSoup(response.content, "html.parser").select("main .card-link a")
        assert {client.get(link["href"] or "/missing/").status_code for link in links} == {200}
        page = text_of(response)
        assert name in page
        assert "Bayside" not in page
        assert "Alameda" not in page


def test_outsiders_get_404_and_colleagues_403(client, riverside, alameda, mercy, valley):
    people, edit = url("people", mercy.hospital), url("edit_hospital", mercy.hospital)
    expected = [
        (valley.hospital_manager, people, 404),
        (mercy.charge_nurse, people, 403),
        (riverside.agency_manager, people, 403),
        (mercy.hospital_manager, url("person", mercy.hospital, valley.charge_nurse), 404),
        (mercy.hospital_manager, edit, 403),
        (alameda.agency_manager, edit, 404),
        (alameda.agency_manager, url("provider", riverside.provider), 404),
        (mercy.hospital_manager, url("upload_hospitals"), 403),
    ]
    for person, path, status in expected:
        client.force_login(person)
        assert client.get(path).status_code == status, path


def test_an_agency_adds_designates_retires_and_restores_a_hospital(client, riverside, alameda):
    client.force_login(riverside.agency_manager)
    refused = client.post(url("add_hospital"), {"name": "Example General", "agency": "alameda"})
    assert "agency" in refused.context["form"].errors
    client.post(url("add_hospital"), {"name": "Example General", "agency": "riverside"})
    hospital = Hospital.objects.get()
    client.post(url("edit_hospital", hospital), {"name": hospital.name, "designations": ["stemi"]})
    assert "Example General" in text_of(client.get(url("hospitals"), {"designation": "stemi"}))
    assert "0 found" in text_of(client.get(url("hospitals"), {"designation": "trauma"}))

    client.post(url("retire_hospital", hospital), {"reason": "Closed"})
    assert "0 found" in text_of(client.get(url("hospitals")))
    assert "1 found" in text_of(client.get(url("hospitals"), {"show": "retired"}))
    client.post(url("restore_hospital", hospital))
    assert b"Example General,riverside,,stemi" in client.post(url("export_hospitals")).getvalue()
    assert events("export.hospitals")[0].actor_id == riverside.agency_manager.pk


def test_an_agency_keeps_its_providers(client, riverside):
    client.force_login(riverside.agency_manager)
    client.post(url("providers"), {"name": "Sample Medics", "agency": "riverside"})
    provider = Provider.objects.get(name="Sample Medics")
    client.post(url("provider", provider), {"name": "Sample Medics", "phone": "951-555-0100"})
    assert "951-555-0100" in text_of(client.get(url("providers")))


def test_a_refused_invitation_keeps_what_was_typed(client, mercy):
    client.force_login(mercy.hospital_manager)
    typed = {"name": "Al Bo", "email": "al@example.org", "roles": ["administrator"]}
    response = client.post(url("invite", mercy.hospital), typed)
    assert "needs a title" in response.context["form"].errors["title"][0]
    assert b'value="al@example.org"' in response.content
    client.post(url("invite", mercy.hospital), {**typed, "title": "CEO"})
    assert Person.objects.get(email="al@example.org").grants.get().title == "CEO"


def test_a_manager_changes_roles_details_and_accounts(client, mercy):
    client.force_login(mercy.hospital_manager)
    nurse, place = mercy.charge_nurse, mercy.hospital
    client.post(url("person", place, nurse), {"roles": ["house_supervisor"], "title": ""})
    details = {"name": "Nora Days", "initials": "nd", "email": nurse.email}
    client.post(url("edit_person", place, nurse), details)
    client.post(url("deactivate", place, nurse))
    client.post(url("two_step", place), {"required": "yes"})
    nurse.refresh_from_db()
    place.refresh_from_db()
    assert (nurse.initials, nurse.is_active, place.require_mfa) == ("ND", False, True)
    assert nurse.grants.get().role == Role.HOUSE_SUPERVISOR


def test_the_list_of_people_takes_the_same_queries_however_long(client, mercy):
    client.force_login(mercy.hospital_manager)

    def queries():
        with CaptureQueriesContext(connection) as captured:
            client.get(url("people", mercy.hospital))
        return len(captured)

    queries()
    before = queries()
    for letter in "ABCDE":
        cast.hire(mercy.hospital, Role.CHARGE_NURSE, Role.VIEWER, name=f"Extra {letter}")
    assert queries() == before


@pytest.mark.parametrize("junk", ["\0", "9" * 400, "nan", "<b>"], ids=["nul", "long", "nan", "tag"])
def test_junk_is_never_a_server_error(client, mercy, junk):
    client.force_login(operator())
    names = "q agency role roles name email initials latitude longitude seen reason held page"
    data = dict.fromkeys(names.split(), junk)
    place = mercy.hospital
    for path in (
        *map(url, ("hospitals", "add_hospital", "providers", "upload_hospitals")),
        *(url(name, place) for name in ("people", "invite", "edit_hospital")),
        *(url(name, place, mercy.viewer) for name in ("person", "edit_person")),
    ):
        assert client.get(path, data).status_code < 500, path
        assert client.post(path, data).status_code < 500, path


def test_one_tap_starts_a_shift_and_another_ends_it(client, mercy):
    nurse, path = mercy.charge_nurse, url("shift", mercy.hospital)
    client.force_login(nurse)
    assert client.post(path, {"next": "/board/"}).url == "/board/"
    assert nurse.grants.get().is_on_shift
    assert client.post(path, {"hours": 0, "next": "//elsewhere.example"}).url == "/"
    assert not nurse.grants.get().is_on_shift
