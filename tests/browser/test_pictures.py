"""The demo's busiest pages are sound. `make screenshots` saves them as the README's pictures."""

from django.urls import reverse

from diversion.directory.models import Hospital
from diversion.policy.vocabulary import Role
from diversion.workflow.models import Diversion
from notifications.watchdog import note_sweep
from portal.demo.cast import holder
from portal.demo.populate import populate
from tests.browser.checks import assert_sound_at_both_widths


def test_the_pictured_pages_are_sound(visit):
    populate(months=0)
    hospital = Hospital.objects.get(name="Hypothetical General Medical Center")
    waiting = Diversion.objects.live().get(hospital=hospital, state="pending")
    pictures = {
        "hospital": (holder(hospital.pk, Role.CHARGE_NURSE), "/"),
        "signing": (holder(hospital.pk, Role.ADMINISTRATOR), waiting.get_absolute_url()),
        "agency": (holder(hospital.agency_id, Role.DUTY_OFFICER), "/"),
        "board": (holder(hospital.agency_id, Role.DUTY_OFFICER), reverse("board:index")),
    }
    for name, (person, path) in pictures.items():
        note_sweep()
        page = visit(person, path)
        assert_sound_at_both_widths(page, name)
        page.close()
