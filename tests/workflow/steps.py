"""Short ways to take a made-up hospital through the workflow."""

from contextlib import contextmanager
from dataclasses import replace

import pytest

from diversion.policy.refusal import Refusal
from diversion.policy.vocabulary import Slot
from diversion.rulebook.lookup import terms_for
from diversion.workflow import acts
from portal.demo.stories import passing_details


def details_for(hospital, category, reason=None, **changes):
    rules = terms_for(hospital.agency).policy.categories[category]
    reason = reason or next(key for key, each in rules.reasons.items() if each.accepted)
    return replace(passing_details(rules, reason), **changes)


def request(staff, category, reason=None, *, by=None, token="", **changes):
    actor = by or staff.charge_nurse
    details = details_for(staff.hospital, category, reason, **changes)
    return acts.request(
        staff.hospital, category, details, actor=actor, initials=actor.initials, token=token
    )


def sign(diversion, slot, person, **options):
    return acts.sign(diversion, Slot(slot), actor=person, initials=person.initials, **options)


def sign_all(staff, diversion, but=()):
    for slot in diversion.unsigned_slots():
        if slot not in (Slot.AGENCY, *but):
            diversion = sign(diversion, slot, getattr(staff, slot))
    return diversion


def divert(staff, category, reason=None, **changes):
    return sign_all(staff, request(staff, category, reason, **changes))


def reread(row):
    return type(row).objects.get(pk=row.pk)


@contextmanager
def refused(code, match=None):
    with pytest.raises(Refusal, match=match) as caught:
        yield caught
    assert caught.value.code == code
