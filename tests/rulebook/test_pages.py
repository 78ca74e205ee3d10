from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from diversion.ledger.models import Event
from diversion.policy.loader import shipped_sources
from diversion.rulebook.lookup import terms_for, version_in_force
from tests import cast


def url(name, *args):
    return reverse(f"rulebook:{name}", args=["riverside", *args])


@pytest.fixture
def manager(client, riverside):
    client.force_login(riverside.agency_manager)
    return client


def choose(client, source, **extra):
    file = SimpleUploadedFile("policy.toml", source.encode())
    return client.post(url("upload"), {"file": file, **extra})


def test_the_policy_page_cites_clauses_and_marks_settings(client, mercy):
    client.force_login(mercy.charge_nurse)
    page = client.get(url("policy"))
    assertContains(page, "Charge nurse, ED physician and house supervisor.")
    assertContains(page, "Stroke Diversion, Ambulance Diversion 1")
    assertContains(page, "30 days (a portal setting)")


def test_only_managers_are_told_that_the_text_has_expired(client, riverside, mercy):
    for person, count in [
        (riverside.agency_manager, 1),
        (mercy.hospital_manager, 1),
        (mercy.charge_nurse, 0),
    ]:
        client.force_login(person)
        assertContains(client.get(url("policy")), "expiring on March 31, 2019", count=count)


@pytest.mark.parametrize(
    ("name", "reviewer"), [("versions", 200), ("upload", 403), ("settings", 403)]
)
def test_an_agencys_pages_are_its_own(client, riverside, alameda, name, reviewer):
    client.force_login(alameda.agency_manager)
    assert client.get(url(name)).status_code == 404
    client.force_login(riverside.reviewer)
    assert client.get(url(name)).status_code == reviewer


def test_an_upload_is_previewed_and_then_loaded(manager, riverside, revised):
    old = version_in_force(riverside.agency)
    page = choose(manager, revised, confirm="")
    assertContains(page, "Charge nurse, ED physician and administrator.")
    assert [each.title for each in page.context["preview"]["changes"]] == ["In general", "Stroke"]
    assert version_in_force(riverside.agency) == old

    confirmation = {"held": page.context["form"].data["held"], "confirm": ""}
    page = manager.post(url("upload"), confirmation, follow=True)
    assertContains(page, f"By {riverside.agency_manager.name}")
    assertNotContains(page, "expiring")
    new = version_in_force(riverside.agency)
    assert manager.get(url("source", new.pk)).content.decode() == revised
    assertContains(manager.get(url("version", old.pk)), "not in force")

    manager.post(url("upload"), confirmation)
    assert riverside.agency.policy_versions.count() == 2


def test_an_uploads_mistakes_are_listed_as_text(manager, revised):
    page = choose(manager, revised.replace('"administrator"', '"<b>administrator"'))
    assertContains(page, "&lt;b&gt;administrator&quot; is not allowed here. Did you mean")
    assertNotContains(page, "Load this version")


def test_another_agencys_file_is_refused(manager):
    assertContains(choose(manager, shipped_sources()["alameda"]), "id is &quot;alameda&quot;")


def test_settings_apply_and_can_be_taken_back(manager, riverside):
    agency = riverside.agency
    entered = {
        "phone_duty_officer": "951.555.0100",
        "recipient_stroke_committee": "a@example.org; b@example.org",
        "timing_lapse": "2 Hours",
        "board_of_record": "on",
    }
    manager.post(url("settings"), entered)
    agency.refresh_from_db()
    terms = terms_for(agency)
    assert terms.contact("duty_officer").phone == "(951) 555-0100"
    assert terms.length("lapse") == timedelta(hours=2)
    assert terms.board_of_record
    assert agency.recipients == {"stroke_committee": ["a@example.org", "b@example.org"]}
    assert agency.history.first().history_user == riverside.agency_manager

    manager.post(url("settings"), {"phone_duty_officer": ""})
    agency.refresh_from_db()
    assert terms_for(agency).contact("duty_officer").phone == "(951) 712-3342"
    assert Event.objects.filter(kind="policy.configured").count() == 2


def test_an_agencys_own_numbers_stay_within_its_area(manager, mercy, bayside):
    manager.post(url("settings"), {"phone_duty_officer": "951 555 0100"})
    manager.force_login(mercy.charge_nurse)
    assertContains(manager.get(url("policy")), "555-0100")
    manager.force_login(bayside.charge_nurse)
    assertNotContains(manager.get(url("policy")), "555-0100")


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        ("phone_duty_officer", "555-0100"),
        ("phone_duty_officer", "ask"),
        ("recipient_stroke_committee", "a@example.org, nobody"),
        ("timing_lapse", "soon"),
        ("timing_lapse", "0m"),
        ("timing_lapse", "2bd"),
        ("timing_lapse", "9999999d"),
        ("timing_tell_agency", "1m"),
    ],
)
def test_a_bad_setting_is_pointed_out_and_kept(manager, field, typed):
    page = manager.post(url("settings"), {field: typed})
    assert list(page.context["form"].errors) == [field]
    assertContains(page, f'value="{typed}"')
    assert not Event.objects.filter(kind="policy.configured").exists()


def test_an_operator_is_warned_only_of_a_policy_that_a_hospital_works_under(client, riverside):
    riverside.viewer.is_operator = True
    riverside.viewer.save()
    client.force_login(riverside.viewer)
    assertNotContains(client.get(reverse("directory:manage")), "expiring")
    cast.staffed_hospital(riverside.agency, "Made-up General")
    assertContains(client.get(reverse("directory:manage")), "expiring")
