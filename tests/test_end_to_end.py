"""A real hospital, through HTTP, on PostgreSQL and Redis with a real worker, beat and SMTP."""

import pytest

from tests import cast
from tests.needs import shared_path
from tests.processes import Stack, Visitor, eventually

HOSPITAL = "riverside community hospital"


def hire_everyone():
    from diversion.directory.models import Hospital

    hospital = Hospital.objects.get(name__iexact=HOSPITAL)
    roles = ("charge_nurse", "ed_physician", "house_supervisor")
    staff = {role: cast.hire(hospital, role) for role in roles}
    county = cast.staffed_agency("riverside")
    return hospital, staff | {"manager": county.agency_manager, "reviewer": county.reviewer}


def reminders_an_hour_on(subject):
    """What the ladders would send if nothing more were done."""
    from datetime import timedelta

    import time_machine
    from django.utils import timezone

    from notifications import ladders
    from notifications.models import Post

    before = set(Post.objects.values_list("pk", flat=True))
    with time_machine.travel(timezone.now() + timedelta(hours=1)):
        ladders.climb()
    subjects = Post.objects.exclude(pk__in=before).values_list("subject", flat=True)
    return [each for each in subjects if subject in each], list(subjects)


def board_row(visitor):
    rows = visitor.get("/board/riverside/").page.select("tbody tr")
    return next(row.get_text(" ") for row in rows if HOSPITAL in row.get_text().lower())


@pytest.mark.processes
def test_a_real_hospital_diverts_and_the_call_is_chased_until_it_is_logged(tmp_path):
    listing = shared_path("data/hcai_facility_listing_2026.csv")
    with Stack(tmp_path) as stack:
        stack.run("setup")
        stack.run("import_hospitals", str(listing))
        stack.worker(), stack.beat(), stack.web()
        hospital, people = stack.call(hire_everyone)
        at = {
            role: Visitor(stack.url).sign_in(person.email, cast.PASSWORD)
            for role, person in people.items()
        }
        nurse, reviewer = at["charge_nurse"], at["reviewer"]

        at["manager"].get(f"/manage/hospitals/{hospital.pk}/edit/")
        at["manager"].submit(designations="stroke_primary")

        nurse.get(f"/hospitals/{hospital.pk}/request/stroke/")
        request = nurse.submit(reason="equipment_failure", initials="NN").response.url
        for role in ("ed_physician", "house_supervisor"):
            initials = {f"sign-{role}-initials": people[role].initials}
            at[role].get(request).submit(f"form:has([value=sign-{role}])", **initials)
        assert "On diversion" not in board_row(reviewer)
        verbal = {"verbal-administrator-name": "Ada Away", "verbal-administrator-title": "CEO"}
        nurse.get(request).submit("form:has([value=verbal-administrator])", **verbal)
        assert "On diversion" in board_row(reviewer)

        nurse.get(f"/hospitals/{hospital.pk}/request/internal_disaster/")
        nurse.submit(description="A burst main has flooded the department.", initials="NN")
        to_nurse = {"to": people["charge_nurse"].email, "subject": "duty officer"}
        reminder = stack.smtp.wait_for(**to_nurse)
        assert "(951) 712-3342" in reminder["subject"]
        link = next(word for word in reminder.get_content().split() if "/duties/" in word)
        nurse.get(link).submit("form:has([name=reached])", act="call", reached="Dev Dummy")

        about_the_call, all_subjects = stack.call(reminders_an_hour_on, "duty officer")
        assert about_the_call == []
        still_owed = next(subject for subject in all_subjects if "ReddiNet" in subject)
        eventually(lambda: stack.smtp.received(subject=still_owed[:30]), "the other reminders")
        assert len(stack.smtp.received(**to_nurse)) == 1

        history = reviewer.get("/history/").page.select("main tbody a[href^='/history/']")
        timelines = " ".join(reviewer.get(link["href"]).text for link in history)
        for fact in ("(NN)", "(PP)", "(HH)", "Ada Away, CEO", "Reached Dev Dummy"):
            assert fact in timelines
