from datetime import timedelta

from django.utils import timezone

from diversion.notices import acts
from diversion.notices.models import Notice
from diversion.policy.refusal import Code
from notifications.models import InboxItem, Post
from tests.workflow.steps import refused, reread

from .steps import FAX, ICEMA, STATE, fax, letters, list_addresses, write


def told(person):
    return [item.post.subject for item in InboxItem.objects.filter(person=person)]


def test_the_duty_is_done_only_when_every_recipient_has_the_pdf(desert, smtp, wait):
    smtp.replies[STATE] = "450 Busy"
    notice = write(desert.duty, desert.administrator)
    wait()
    assert (reread(notice).state, reread(desert.duty).state) == ("queued", "open")

    smtp.replies.clear()
    wait(1)
    duty = reread(desert.duty)
    assert (duty.state, duty.closed_by_name) == ("done", "Adaeze Anybody")
    assert duty.note == f"Emailed to {ICEMA}, {STATE}."
    assert [mail.recipients for mail in letters(smtp)] == [[ICEMA], [STATE]]
    (pdf,) = letters(smtp)[1].iter_attachments()
    assert pdf.get_content() == notice.content
    wait()
    assert f"To review: Written notice, {desert.hospital}" in told(desert.county.reviewer)


def test_a_failed_notice_stays_owed_and_goes_again_to_those_who_lack_it(desert, smtp, wait):
    smtp.replies[STATE] = "550 No such user"
    notice = write(desert.duty, desert.administrator)
    wait()
    wait()
    assert (reread(notice).state, reread(desert.duty).state) == ("failed", "open")
    assert "550 No such user" in reread(notice).outcome
    assert f"Not sent: Written notice, {desert.hospital}" in told(desert.administrator)

    list_addresses(desert.county.agency, agency=[ICEMA], state_health=["new@state.example"])
    for _ in range(2):
        acts.send_again(notice, actor=desert.charge_nurse)
    wait()
    assert reread(desert.duty).state == "done"
    assert [mail.recipients for mail in letters(smtp)] == [[ICEMA], ["new@state.example"]]


def test_a_recipient_with_no_address_is_named_and_the_signed_pdf_can_be_faxed(desert):
    list_addresses(desert.county.agency, agency=[ICEMA])
    notice = write(desert.duty, desert.administrator)
    assert (notice.state, reread(desert.duty).state) == ("failed", "open")
    assert "State health department" in notice.outcome

    assert fax(desert.duty, desert.administrator, attachment=None) == notice
    assert (reread(notice).state, reread(desert.duty).state) == ("another_way", "done")


def test_a_notice_counts_though_its_signer_has_since_left(desert, wait):
    write(desert.duty, desert.administrator)
    desert.administrator.grants.all().delete()
    wait()
    assert (reread(desert.duty).state, reread(desert.duty).closed_by_name) == ("done", "")


def test_an_amendment_stops_a_version_that_has_not_gone(desert, smtp, wait):
    first = write(desert.duty, desert.administrator)
    write(desert.duty, desert.administrator, change="A slip")
    wait()
    assert reread(first).state == "replaced"
    assert [mail["Subject"].split(", from")[0] for mail in letters(smtp)] == [
        "Written notice, version 2"
    ] * 2


def test_typed_text_stays_out_of_headers_and_text_messages(desert, smtp, wait):
    desert.hospital.name = "Clínica\nBcc: other@else.example"
    desert.hospital.save()
    notice = write(desert.duty, desert.administrator, answers=["Typed", "Typed"], summary="Typed")
    wait()
    acts.send_back(notice, actor=desert.county.reviewer, comment="Typed")
    letter = letters(smtp)[0]
    assert letter["Subject"].strip() == "Written notice, from Clínica Bcc: other@else.example"
    assert (letter["Bcc"], letter.recipients) == (None, [ICEMA])
    assert not Post.objects.filter(subject__contains="Typed").exists()


def test_one_sent_another_way_needs_its_copy_and_its_signer(desert):
    with refused(Code.INCOMPLETE, "Attach"):
        fax(desert.duty, desert.administrator, attachment=None)
    with refused(Code.NOT_ALLOWED):
        fax(desert.duty, desert.charge_nurse)
    with refused(Code.INCOMPLETE, "not come yet"):
        fax(desert.duty, desert.administrator, at=timezone.now() + timedelta(hours=1))

    sent_at = timezone.now()
    for _ in range(2):
        fax(desert.duty, desert.administrator, at=sent_at)
    assert Notice.objects.get().as_attachment() == FAX
    assert reread(desert.duty).closed_at == sent_at


def test_a_returned_notice_is_owed_until_its_amendment_has_gone(desert, wait):
    reviewer = desert.county.reviewer
    first = write(desert.duty, desert.administrator)
    with refused(Code.TOO_EARLY):
        acts.accept(first, actor=reviewer)
    wait()
    with refused(Code.NOT_ALLOWED):
        acts.accept(first, actor=desert.administrator)
    with refused(Code.INCOMPLETE):
        acts.send_back(first, actor=reviewer, comment=" ")

    acts.send_back(first, actor=reviewer, comment="Say which floor")
    assert reread(desert.duty).state == "open"
    with refused(Code.CLOSED, "Rita Rehearsal has already returned it"):
        acts.accept(first, actor=desert.county.duty_officer)

    second = write(desert.duty, desert.administrator, change="Names the floor")
    wait()
    assert list(Notice.objects.awaiting_review()) == [second]
    acts.accept(second, actor=reviewer)
    assert reread(desert.duty).state == "done"
    assert not Notice.objects.awaiting_review().exists()


def test_a_returned_copy_can_not_be_handed_in_again_unchanged(desert):
    acts.send_back(
        fax(desert.duty, desert.administrator), actor=desert.county.reviewer, comment="No"
    )
    with refused(Code.INCOMPLETE, "on record already"):
        fax(desert.duty, desert.administrator)


def test_the_agency_can_not_answer_a_version_that_was_since_amended(desert):
    first = fax(desert.duty, desert.administrator)
    fax(desert.duty, desert.administrator, FAX._replace(content=b"%PDF-1.7 corrected"))
    with refused(Code.STALE):
        acts.accept(first, actor=desert.county.reviewer)
