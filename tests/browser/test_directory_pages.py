from datetime import date

from django.urls import reverse

from diversion.directory.acts.shifts import start_shift
from diversion.directory.attachments import Attachment
from diversion.onboarding import acts
from tests.browser.checks import PHONE, assert_sound
from tests.directory.helpers import PDF


def walk(page, pages):
    for name, *rows in pages:
        page.goto(reverse(name, args=[row.pk for row in rows]))
        assert_sound(page, name.replace(":", "-"))


def test_the_agency_managers_pages_are_sound(visit, riverside, mercy, valley):
    pages = [
        ("directory:manage",),
        ("directory:hospitals",),
        ("directory:hospital", mercy.hospital),
        ("directory:edit_hospital", mercy.hospital),
        ("directory:upload_hospitals",),
        ("directory:providers",),
    ]
    walk(visit(riverside.agency_manager, width=PHONE), pages)


def test_the_hospital_managers_pages_are_sound(visit, mercy):
    hospital, manager = mercy.hospital, mercy.hospital_manager
    acts.name_designee(hospital, mercy.house_supervisor, actor=manager, title="Night designee")
    document = Attachment("Diversion policy.pdf", "application/pdf", PDF)
    acts.file_written_policy(hospital, actor=manager, document=document, review_on=date(2020, 1, 2))
    start_shift(mercy.administrator, hospital, actor=manager)
    pages = [
        ("directory:person", hospital, mercy.administrator),
        ("onboarding:hospital_policy", hospital),
        ("onboarding:signers", hospital),
    ]
    walk(visit(manager, width=PHONE), pages)
