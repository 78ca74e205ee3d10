"""A real hospital, through HTTP, on PostgreSQL and Redis with a real worker, beat and SMTP."""

from dataclasses import replace
from datetime import timedelta

import pytest

from diversion.directory.models import Hospital
from notifications.api import Step, remind
from notifications.models import Ladder
from tests import cast
from tests.needs import shared_path
from tests.processes import Stack, Visitor

HOSPITAL = "riverside community hospital"


def hire_everyone():
    hospital = Hospital.objects.get(name__iexact=HOSPITAL)
    roles = ("charge_nurse", "ed_physician", "house_supervisor")
    staff = {role: cast.hire(hospital, role) for role in roles}
    county = cast.staffed_agency("riverside")
    return hospital, staff | {"manager": county.agency_manager, "reviewer": county.reviewer}


def bring_reminders_forward():
    """The real worker's clock can't be moved, so move what is left of every ladder instead."""
    for ladder in Ladder.objects.filter(key__startswith="duty:"):
        steps = map(Step.from_json, ladder.steps)
        sooner = [replace(step, at=step.at - timedelta(minutes=20)) for step in steps]
        remind(ladder.key, sooner, urgent=ladder.urgent)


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

        stack.call(bring_reminders_forward)
        # The status entry was never made, so it climbs the ladder. The call does not.
        stack.smtp.wait_for(to=people["house_supervisor"].email, subject="Still not done: Enter")
        stack.smtp.wait_for(to=people["charge_nurse"].email, subject="Still not done: Enter")
        assert len(stack.smtp.received(subject="duty officer")) == 1

        history = reviewer.get("/history/").page.select("main tbody a[href^='/history/']")
        timelines = " ".join(reviewer.get(link["href"]).text for link in history)
        for fact in ("(NN)", "(PP)", "(HH)", "Ada Away, CEO", "Reached Dev Dummy"):
            assert fact in timelines
