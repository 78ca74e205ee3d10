"""The demo's written record: notices, hospitals' own policies, and site visits."""

from collections.abc import Iterator
from datetime import timedelta
from functools import cache
from random import Random

from django.utils import timezone

from diversion.audits import acts as audits
from diversion.audits.models import Grade, VisitKind
from diversion.directory.attachments import Attachment
from diversion.directory.models import Hospital, Person
from diversion.notices import acts as notices
from diversion.notices import sheets
from diversion.notices.pdf import Document
from diversion.onboarding.acts import file_written_policy
from diversion.policy.vocabulary import Role
from diversion.workflow.models import Duty

from .cast import holder

ANSWERS = (
    "Made up for the demo. A part failed, and the spare was in use elsewhere.",
    "Made up for the demo. We now keep a second spare, and check it each month.",
)


@cache
def _stand_in() -> Attachment:
    document = Document("A made-up document")
    document.paragraph("In a real portal, this would be the hospital's own file.")
    return Attachment("made-up.pdf", "application/pdf", document.render())


def file_policies() -> None:
    for number, hospital in enumerate(Hospital.objects.order_by("pk")):
        review_on = timezone.localdate() + timedelta(days=400 - 22 * number)
        manager = holder(hospital.pk, Role.HOSPITAL_MANAGER)
        file_written_policy(hospital, actor=manager, document=_stand_in(), review_on=review_on)


def send_notice(duty: Duty, signer: Person, chance: Random) -> None:
    if chance.random() < 0.3:
        answers = [ANSWERS[min(n, 1)] for n in range(len(duty.sections))]
        notices.save_draft(duty, actor=signer, answers=answers)
        seen = sheets.compose(duty).fingerprint
        notices.sign(duty, actor=signer, initials=signer.initials, seen=seen)
        return
    notice = notices.mark_sent_another_way(
        duty, actor=signer, initials=signer.initials, how="By fax", attachment=_stand_in()
    )
    notices.accept(notice, actor=holder(duty.agency_id, Role.REVIEWER))


def site_visit(hospital: Hospital) -> Iterator[timedelta]:
    reviewer = holder(hospital.agency_id, Role.REVIEWER)
    visit = audits.record_visit(
        hospital,
        VisitKind.SITE_VISIT,
        actor=reviewer,
        held_on=timezone.localdate(),
        summary="Made up for the demo: a yearly walk through the emergency department.",
    )
    yield timedelta(minutes=1)
    audits.add_finding(visit, Grade.COMPLIANT, actor=reviewer, text="Staff knew who must sign.")
    advice = "Keep a printed downtime sheet at the charge nurse's desk."
    audits.add_finding(visit, Grade.RECOMMENDATION, actor=reviewer, text=advice)
