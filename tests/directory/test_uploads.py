import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone

from diversion.directory.models import Hospital, Person, Upload
from diversion.directory.uploads import HELD_FOR, UploadForm
from tests.directory.helpers import csv_file, operator, text_of

URL = "/manage/hospitals/upload/"


@pytest.fixture
def held(client, riverside):
    client.force_login(riverside.agency_manager)
    preview = client.post(URL, {"file": csv_file("name,designations", "Example General,PSC")})
    assert "Example General Added" in text_of(preview)
    return str(Upload.objects.get().pk)


def test_nothing_changes_until_the_preview_is_confirmed_and_then_once(client, held):
    assert not Hospital.objects.exists()
    assert client.post(URL, {"held": held, "confirm": ""}).status_code == 302
    assert Hospital.objects.get().designations == ["stroke_primary"]
    assert "already imported" in text_of(client.post(URL, {"held": held, "confirm": ""}))


def test_a_new_file_is_previewed_even_when_confirm_is_sent(client, held):
    client.post(URL, {"file": csv_file("name", "Other"), "held": held, "confirm": ""})
    assert not Hospital.objects.exists()


def test_a_held_file_expires_and_is_its_uploaders_alone(client, held):
    with time_machine.travel(timezone.now() + HELD_FOR):
        client.force_login(Upload.objects.get().person)
        assert "has expired" in text_of(client.post(URL, {"held": held, "confirm": ""}))
    client.force_login(operator())
    assert "has expired" in text_of(client.post(URL, {"held": held, "confirm": ""}))
    assert not Hospital.objects.exists()


def test_bad_rows_are_listed_as_text(client, held):
    response = client.post(URL, {"file": csv_file("name,designations", "A,<b>Magic", "B,Luck")})
    assert "Row 2: “<b>Magic” is not a designation" in text_of(response)
    assert "Row 3: “Luck”" in text_of(response)


def test_a_file_over_the_limit_is_refused(client, held, monkeypatch):
    monkeypatch.setattr(UploadForm, "largest", 4)
    assert "over the limit" in text_of(client.post(URL, {"file": csv_file("name", "Long")}))


def test_a_staff_roster_belongs_to_the_page_that_it_is_uploaded_on(client, mercy, valley):
    client.force_login(operator())
    url = reverse("directory:upload_staff", args=[valley.hospital.pk])
    client.post(url, {"file": csv_file("name,email,role", "Al Bo,al@example.org,ED MD")})
    client.post(url, {"held": Upload.objects.get().pk, "confirm": ""})
    assert Person.objects.get(email="al@example.org").access.hospital_ids == {valley.hospital.pk}
