"""Each notice that a shipped policy calls for, from the moment that it is owed to its PDF."""

from datetime import timedelta

import pytest
from django.utils import timezone

from diversion.policy.vocabulary import Role
from diversion.rulebook.lookup import terms_for
from diversion.workflow import acts
from diversion.workflow.models import Duty
from tests import cast
from tests.workflow.steps import divert, reread

from .steps import letters, list_addresses, printed, write


def planned(county, staff, wait):
    start = timezone.now() + timedelta(days=3)
    divert(staff, "internal_disaster", "water", planned_start=start, expected=timedelta(hours=2))


def asked_after(category, rule):
    def story(county, staff, wait):
        diversion = divert(staff, category)
        wait(300)
        acts.end(diversion, actor=staff.charge_nurse)
        acts.ask(staff.hospital, rule, actor=county.reviewer, diversion=diversion)

    return story


def over(category):
    return lambda county, staff, wait: acts.end(divert(staff, category), actor=staff.charge_nurse)


def care_problem(county, staff, wait):
    acts.ask(
        staff.hospital,
        "unusual_occurrence",
        actor=county.provider_supervisor,
        happened_at=timezone.now() - timedelta(days=1),
    )


@pytest.mark.parametrize(
    ("agency", "story", "to", "words"),
    [
        ("icema", over("internal_disaster"), ["agency", "state_health"], "Written notice"),
        ("los-angeles", planned, ["agency"], "plans to go on diversion"),
        (
            "los-angeles",
            asked_after("internal_disaster", "after_action_report"),
            ["agency"],
            "Length 5 h",
        ),
        ("alameda", asked_after("ct", "mitigation_summary"), ["agency"], "What was tried"),
        ("alameda", care_problem, ["agency"], "From Pretend Ambulance of alameda"),
        ("riverside", over("stroke"), ["stroke_committee"], "To Stroke Committee"),
        ("riverside", over("trauma"), ["trauma_audit_committee"], "To Trauma Audit Committee"),
    ],
)
def test_it_reaches_the_recipients_that_the_policy_names(db, smtp, wait, agency, story, to, words):
    county = cast.staffed_agency(agency)
    listed = terms_for(county.agency).policy.recipients
    list_addresses(county.agency, **{key: [f"{key}@county.example"] for key in listed})
    staff = cast.staffed_hospital(county.agency, "Sample Hospital", ["stroke_primary", "trauma"])
    cast.staffed_hospital(county.agency, "Other Hospital", ["stroke_primary", "trauma"])
    story(county, staff, wait)

    duty = Duty.objects.get(kind="notice")
    role = duty.completers[0]
    notice = write(duty, getattr(county if role == Role.PROVIDER_SUPERVISOR else staff, role))
    wait()

    assert words in printed(notice.content)
    assert [mail.recipients for mail in letters(smtp)] == [[f"{key}@county.example"] for key in to]
    assert reread(duty).state == "done"
