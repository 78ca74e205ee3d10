"""A portal that people have worked in, and ways to read it back. Each runs in `Stack.call`."""

from allauth.mfa.adapter import get_adapter
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal.auth import TOTP
from django.apps import apps
from django.test import override_settings
from django.utils import timezone

from diversion.directory.models import Hospital, Person, WrittenPolicy
from diversion.ledger.models import Event
from diversion.policy.criteria import Details
from diversion.policy.vocabulary import Slot
from diversion.workflow import acts
from diversion.workflow.models import Diversion, Duty
from notifications.sweep import sweep
from tests import cast

ATTACHMENT = b"%PDF-" + bytes(range(256))
AUTHENTICATOR_SECRET = "MADEUPSECRETFORTESTSONLY23456723"


def work_a_shift():
    mercy = cast.staffed_hospital(
        cast.staffed_agency("riverside").agency, "Imaginary Señora Hospital", ["stroke_primary"]
    )
    TOTP.activate(mercy.hospital_manager, AUTHENTICATOR_SECRET)
    WrittenPolicy.objects.create(
        hospital=mercy.hospital,
        name="Diversion policy.pdf",
        content_type="application/pdf",
        content=ATTACHMENT,
        filed_at=timezone.now(),
    )
    nurse = mercy.charge_nurse
    stroke = acts.request(
        mercy.hospital, "stroke", Details("equipment_failure"), actor=nurse, initials="NN"
    )
    acts.sign(stroke, Slot.ED_PHYSICIAN, actor=mercy.ed_physician, initials="PP")
    acts.sign(stroke, Slot.HOUSE_SUPERVISOR, actor=mercy.house_supervisor, initials="HH")
    acts.record_verbal(stroke, Slot.ADMINISTRATOR, actor=nurse, name="Zoë O'Nobody", title="CEO")
    acts.end(stroke, actor=nurse, note='CT is "back",\nat last')
    flood = Details("unforeseen_event", "Flood in the ambulance bay")
    acts.request(mercy.hospital, "internal_disaster", flood, actor=nurse, initials="NN")
    with override_settings(NOTIFICATIONS_INLINE=True):
        sweep()


def carry_on():
    """Re-open and ask again: new rows must find free ids, and old policy versions still parse."""
    nurse = Person.objects.get(name="Nora Nightshift")
    disaster = acts.end(Diversion.objects.get(category="internal_disaster"), actor=nurse)
    again = acts.request(
        disaster.hospital, "stroke", Details("equipment_failure"), actor=nurse, initials="NN"
    )
    return disaster.state, again.state


def every_row():
    return {
        model._meta.label: [
            [bytes(value) if isinstance(value, memoryview) else value for value in row]
            for row in sorted(model._base_manager.values_list(), key=lambda row: row[0])
        ]
        for model in apps.get_models(include_auto_created=True)
    }


def story():
    """What people would miss, in a form that outlasts changes to the tables."""
    secret = Authenticator.objects.get(type="totp").data["secret"]
    return {
        "attachment": bytes(WrittenPolicy.objects.get().content).hex(),
        "authenticator": get_adapter().decrypt(secret),
        "diversions": [
            f"{row.hospital.name}: {row.category} {row.state} from {row.started_at}, signed "
            + ", ".join(sorted(signature.name for signature in row.signatures.all()))
            for row in Diversion.objects.order_by("pk")
        ],
        "duties": [f"{duty.title} by {duty.due_at}" for duty in Duty.objects.order_by("pk")],
        "events": list(Event.objects.exclude(hospital_id=None).values_list("digest", flat=True)),
        "hospitals": [[row.name, row.designations] for row in Hospital.objects.order_by("pk")],
        "password": Person.objects.get(name="Nora Nightshift").check_password(cast.PASSWORD),
        "people": sorted(Person.objects.values_list("email", flat=True)),
    }
