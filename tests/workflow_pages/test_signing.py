from datetime import timedelta

import pytest
from django.utils import timezone
from django.utils.html import strip_tags

from diversion.policy.criteria import Details
from diversion.workflow import acts
from diversion.workflow.models import Diversion, Signature
from portal.demo.cast import PIN
from portal.templatetags.portal import clock
from tests.cast import PASSWORD
from tests.workflow_pages import steps
from tests.workflow_pages.steps import errors_of, text_of, url


def line(act, **typed):
    return {"act": act} | {
        f"{act}-{key}": value for key, value in ({"revision": 1} | typed).items()
    }


def physician_on_this_screen(staff, **changes):
    typed = {"signer": staff.ed_physician.pk, "secret": PASSWORD, "initials": "PP"} | changes
    return line("colleague-ed_physician", **typed)


@pytest.fixture
def waiting(mercy):
    return steps.requested(mercy)


def test_a_colleague_signs_as_themselves_and_the_nurse_stays_signed_in(at, mercy, waiting):
    browser = at(mercy.charge_nurse)
    for _ in range(2):
        response = browser.post(url("diversion", waiting), physician_on_this_screen(mercy))
        assert response.url == waiting.get_absolute_url()
    signature = Signature.objects.get(slot="ed_physician")
    assert (signature.person, signature.recorded_by_name) == (mercy.ed_physician, "Nora Nightshift")
    assert browser.session["_auth_user_id"] == str(mercy.charge_nurse.pk)


@pytest.mark.parametrize("wrong", [{"secret": "135790"}, {"initials": "NN"}, {"signer": "9" * 30}])
def test_a_colleague_needs_their_own_secret_and_initials(at, mercy, waiting, wrong):
    typed = physician_on_this_screen(mercy, **wrong)
    response = at(mercy.charge_nurse).post(url("diversion", waiting), typed)
    assert errors_of(response).keys() == wrong.keys()
    assert typed["colleague-ed_physician-secret"] not in response.text
    assert not Signature.objects.filter(slot="ed_physician").exists()


def test_a_secret_does_not_work_on_the_agencys_screen(at, riverside, mercy, waiting):
    response = at(riverside.duty_officer).post(
        url("diversion", waiting), physician_on_this_screen(mercy)
    )
    assert errors_of(response)
    assert not Signature.objects.filter(slot="ed_physician").exists()


def test_a_colleague_declines_as_themselves_with_their_own_secret(at, mercy, waiting):
    browser, page = at(mercy.charge_nurse), url("decline_here", waiting)
    assert mercy.ed_physician.name in browser.get(page).text
    typed = {"signer": mercy.ed_physician.pk, "reason": "The scanner is back"}
    refused = browser.post(page, typed | {"secret": "135790"})
    assert list(errors_of(refused)) == ["secret"]
    assert "The scanner is back" in refused.text
    assert Diversion.objects.get().live

    browser.post(page, typed | {"secret": PASSWORD})
    declined = Diversion.objects.get()
    assert (declined.state, declined.ended_by_name) == ("declined", mercy.ed_physician.name)
    assert browser.session["_auth_user_id"] == str(mercy.charge_nurse.pk)
    assert browser.get(page).url == waiting.get_absolute_url()


def test_nobody_declines_by_a_secret_on_the_agencys_screen(at, riverside, mercy, waiting):
    typed = {"signer": mercy.ed_physician.pk, "secret": PASSWORD, "reason": "No"}
    assert errors_of(at(riverside.duty_officer).post(url("decline_here", waiting), typed))
    assert Diversion.objects.get().live


def test_a_link_alone_signs_nothing(at, mercy, waiting):
    at(mercy.administrator).get(
        url("diversion", waiting), line("sign-administrator", initials="AA")
    )
    assert Signature.objects.count() == 1


def test_a_stale_signature_says_what_changed_and_can_be_made_again(at, mercy, waiting):
    changed = Details("equipment_failure", "Both scanners")
    acts.amend(waiting, changed, actor=mercy.charge_nurse, initials="NN")
    response = at(mercy.administrator).post(
        url("diversion", waiting), line("sign-administrator", initials="AA")
    )
    assert "Nora Nightshift: Changed the description" in errors_of(response)["__all__"]
    assert "Both scanners" in response.text
    assert 'name="sign-administrator-revision" value="2"' in response.text
    assert 'id="diversion" data-live' not in response.text


def test_a_verbal_record_without_a_title_keeps_the_name(at, mercy, waiting):
    response = at(mercy.charge_nurse).post(
        url("diversion", waiting), line("verbal-administrator", name="Zoë Zed")
    )
    assert list(errors_of(response)) == ["title"]
    assert 'value="Zoë Zed"' in response.text


@pytest.mark.parametrize(
    ("decision", "who", "state"),
    [("decline", "ed_physician", "declined"), ("withdraw", "charge_nurse", "withdrawn")],
)
def test_a_request_is_closed_only_once_confirmed(at, mercy, waiting, decision, who, state):
    browser = at(getattr(mercy, who))
    assert browser.get(url(decision, waiting)).status_code == 200
    assert Diversion.objects.get().live
    browser.post(url(decision, waiting), {"reason": "It is repaired"})
    assert Diversion.objects.get().state == state
    closed = browser.get(url("diversion", waiting)).text
    assert "It is repaired" in closed
    assert "This request never took effect" in closed
    assert "Still owed" not in closed
    assert "Sign on this screen" not in closed


def test_going_back_to_the_form_points_to_the_request_already_made(at, mercy, waiting):
    page = at(mercy.charge_nurse).get(url("request", mercy.hospital, "stroke"))
    assert "Stroke has been requested already" in page.text
    assert f'href="{waiting.get_absolute_url()}"' in page.text


def test_the_line_that_a_disaster_waits_for_comes_first(at):
    _, harbor = steps.los_angeles_and_hospital()
    disaster = steps.requested(harbor, "internal_disaster", "power", description="No generator")
    first = at(harbor.charge_nurse).get(url("diversion", disaster)).context["lines"][0]
    assert (first.slot, first.signature) == ("administrator", None)


def test_an_unsigned_renewal_says_when_the_diversion_reopens(at):
    _, harbor = steps.los_angeles_and_hospital()
    running = steps.diverting(harbor, "ed_als", "saturation", answers=steps.SATURATED)
    ends = timezone.now() + timedelta(minutes=5)
    Diversion.objects.update(expires_at=ends)
    still = Details("saturation", answers=steps.SATURATED)
    renewal = acts.renew(running, still, actor=harbor.charge_nurse, initials="NN")
    page = text_of(at(harbor.charge_nurse).get(url("diversion", renewal)))
    assert f"re-opens by itself at {strip_tags(clock(ends, running.agency.zone))}" in page


def test_only_the_demo_gives_its_pin_away(at, mercy, waiting, settings):
    browser = at(mercy.charge_nurse)
    assert PIN not in browser.get(url("diversion", waiting)).text
    settings.DEMO = True
    assert f"PIN is {PIN}. Initials: PP." in browser.get(url("diversion", waiting)).text


def test_reopening_twice_says_what_happened(at, mercy):
    running, browser = steps.diverting(mercy), at(mercy.charge_nurse)
    browser.post(url("end", running))
    assert 'now stands at "Re-opened"' in text_of(browser.post(url("end", running), follow=True))


def test_a_provider_follows_its_request_without_signers_names_or_notes(at, los_angeles):
    county, harbor = los_angeles
    asked = acts.request(
        harbor.hospital,
        "provider_ed",
        Details("offload_delay", answers={"waits": [40, 50, 60]}),
        actor=county.provider_supervisor,
    )
    acts.sign(asked, "agency", actor=county.duty_officer, initials="DD")
    acts.end(asked, actor=harbor.charge_nurse, note="Two beds freed")
    page = text_of(at(county.provider_supervisor).get(url("diversion", asked)))
    assert "Re-opened" in page
    assert not [secret for secret in ("Dev Dummy", "Nora", "Two beds") if secret in page]
