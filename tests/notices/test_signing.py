import hashlib
import json

import pytest

from diversion.ledger.models import Event
from diversion.notices import acts, sheets
from diversion.notices.models import Draft, Notice
from diversion.policy.refusal import Code
from diversion.policy.vocabulary import Role
from diversion.workflow import acts as workflow
from diversion.workflow.models import Duty
from tests import cast
from tests.workflow.steps import refused, reread

from .steps import draft, printed, sign, write


def test_the_notice_is_drafted_from_the_record(desert):
    call = Duty.objects.filter(kind="call", owed_by="hospital").first()
    workflow.log_call(call, actor=desert.charge_nurse, reached="Casey", agreed="Call at noon")
    workflow.end(desert.diversion, actor=desert.charge_nurse)
    chief = cast.hire(desert.hospital, Role.ADMINISTRATOR, name="Nguyễn Thị Đặng")
    text = printed(write(desert.duty, chief).content)
    for words in (
        "To ICEMA; State health department",
        "was on diversion (Internal disaster) from",
        "Reason Fire",
        "Smoke on the second floor",
        "Pablo Placeholder Initialed PP",
        "Reached Casey: Call at noon",
        "Words on: How the problem was corrected",
        "Signed by Nguyễn Thị Đặng, Administrator on Duty",
    ):
        assert words in text


def test_a_colleague_drafts_and_only_the_named_role_signs(desert):
    draft(desert.duty, desert.hospital_manager)
    with refused(Code.NOT_ALLOWED, "signed by: Administrator"):
        sign(desert.duty, desert.charge_nurse)
    with refused(Code.NOT_ALLOWED):
        draft(desert.duty, desert.county.reviewer)
    with refused(Code.WRONG_INITIALS):
        sign(desert.duty, desert.administrator, initials=desert.charge_nurse.initials)
    assert not Notice.objects.exists()


def test_a_blank_section_can_be_saved_but_not_signed(desert):
    draft(desert.duty, desert.administrator, answers=["A fire", " "])
    with refused(Code.INCOMPLETE, "How the problem was corrected"):
        sign(desert.duty, desert.administrator)


def test_a_stale_save_overwrites_nothing(desert):
    draft(desert.duty, desert.charge_nurse, answers=["First", ""], revision=0)
    with refused(Code.STALE, "Nora Nightshift changed"):
        draft(desert.duty, desert.administrator, answers=["Second", ""], revision=0)
    assert Draft.of(desert.duty).answers == ["First", ""]


@pytest.mark.parametrize(
    "change",
    [
        lambda desert: draft(desert.duty, desert.charge_nurse, answers=["Other", "words"]),
        lambda desert: workflow.end(desert.diversion, actor=desert.charge_nurse),
    ],
)
def test_no_one_signs_words_that_they_have_not_seen(desert, change):
    draft(desert.duty, desert.administrator)
    seen = sheets.compose(desert.duty).fingerprint
    change(desert)
    with refused(Code.STALE):
        sign(desert.duty, desert.administrator, seen=seen)


def test_an_edit_made_while_the_pdf_is_printed_stops_the_signing(desert, monkeypatch):
    render = sheets.render

    def interrupted(*args):
        draft(desert.duty, desert.charge_nurse, answers=["Other", "words"])
        return render(*args)

    monkeypatch.setattr(sheets, "render", interrupted)
    with refused(Code.STALE):
        write(desert.duty, desert.administrator)
    assert not Notice.objects.exists()


def test_a_double_click_signs_once(desert):
    draft(desert.duty, desert.administrator)
    seen = sheets.compose(desert.duty).fingerprint
    first, second = (sign(desert.duty, desert.administrator, seen=seen) for _ in range(2))
    assert first == second == Notice.objects.get()


def test_a_signed_notice_never_changes_and_is_amended_by_a_new_version(desert, wait):
    first = write(desert.duty, desert.administrator)
    wait()
    signed = json.loads(Event.objects.get(kind="notice.signed").payload)
    with pytest.raises(TypeError):
        first.update(sheet={})

    workflow.end(desert.diversion, actor=desert.charge_nurse)
    draft(desert.duty, desert.administrator, answers=["A fire", "Put out"])
    with refused(Code.INCOMPLETE, "What this amendment changes"):
        sign(desert.duty, desert.administrator)
    second = write(desert.duty, desert.administrator, change="We have re-opened")

    assert hashlib.sha256(reread(first).content).hexdigest() == signed["sha256"]
    assert "Re-opened Not yet" in printed(reread(first).content)
    assert "Written notice, version 2" in printed(second.content)
    assert "Amends Version 1" in printed(second.content)


def test_discarding_an_amendment_goes_back_to_the_signed_words(desert):
    write(desert.duty, desert.administrator, answers=["A fire", "Put out"])
    draft(desert.duty, desert.charge_nurse, answers=["No", "No"], summary="No", change="No")
    acts.discard_draft(desert.duty, actor=desert.charge_nurse)
    kept = Draft.of(desert.duty)
    assert (kept.summary, kept.answers, kept.in_progress) == ("", ["A fire", "Put out"], False)
    with refused(Code.CLOSED):
        sign(desert.duty, desert.administrator)


def test_a_duty_of_another_kind_takes_no_notice(desert):
    with refused(Code.CLOSED):
        draft(Duty.objects.get(rule="post_status"), desert.charge_nurse)
