"""What `make bench` times, pinned as counts."""

import pytest

from diversion.policy.vocabulary import Slot
from diversion.subscriptions.models import Subscription
from tests import cast
from tests.workflow_pages import steps
from tests.workflow_pages.steps import url

SATURATION = {"category": "ed_als", "reason": "saturation", "answers": steps.SATURATED}


@pytest.fixture(params=[0, 3], ids=["quiet", "busy"])
def county(request, los_angeles):
    """With other hospitals on diversion, whose nurses follow the board."""
    staff, _ = los_angeles
    for number in range(request.param):
        other = cast.staffed_hospital(staff.agency, f"Sample Hospital {number}")
        steps.diverting(other, **SATURATION)
        topic = f"agency:{staff.agency.pk}"
        Subscription.objects.create(person=other.charge_nurse, agency=staff.agency, topic=topic)
    return los_angeles


def test_the_signature_that_starts_a_diversion(at, county, django_assert_max_num_queries):
    _, staff = county
    waiting = steps.signed(staff, steps.requested(staff, **SATURATION), but=[Slot.ADMINISTRATOR])
    browser, act = at(staff.administrator), "sign-administrator"
    typed = {"act": act, f"{act}-revision": 1, f"{act}-initials": staff.administrator.initials}
    with django_assert_max_num_queries(31):
        browser.post(url("diversion", waiting), typed)
    waiting.refresh_from_db()
    assert waiting.is_running


def test_the_to_do_page(at, county, django_assert_max_num_queries):
    agency, staff = county
    steps.diverting(staff, **SATURATION)
    browser = at(agency.duty_officer)
    with django_assert_max_num_queries(10):
        assert browser.get(url("todo")).status_code == 200
