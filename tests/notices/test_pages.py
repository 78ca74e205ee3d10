from datetime import timedelta

import pytest
from bs4 import BeautifulSoup
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.template.loader import render_to_string
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from diversion.directory.attachments import LARGEST_ATTACHMENT
from diversion.notices.models import Draft, Notice
from diversion.notices.record import stamp
from diversion.workflow import acts
from notifications.models import InboxItem
from tests.workflow.steps import divert, reread
from tests.workflow_pages.steps import text_of

from .steps import FAX, ICEMA, draft, fax, list_addresses, printed, url, write


def filled(response, **typed):
    """What a browser would send from the page's forms."""
    page = BeautifulSoup(response.text, "html.parser").main
    sent = {each["name"]: each.get("value", "") for each in page.select("input[type=hidden]")}
    return sent | {each["name"]: each.text.strip() for each in page.select("textarea")} | typed


def test_one_person_drafts_and_another_signs(client, desert, wait):
    duty, typed = desert.duty, "<script>alert(1)</script>"
    client.force_login(desert.hospital_manager)
    editor = client.get(url("write", duty), follow=True)
    assert "No patient names or identifiers" in text_of(editor)
    form = filled(editor, answer_0=typed, answer_1="Put out", then="sign")
    assert "Ask them to sign" in client.post(url("edit", duty), form, follow=True).text
    client.post(url("ask", duty))
    wait()

    asked = InboxItem.objects.get(person=desert.administrator, post__key=f"draft:{duty.pk}")
    client.force_login(desert.administrator)
    check = client.get(asked.post.path)
    assert typed not in check.text
    assert typed in text_of(check)
    refused = client.post(asked.post.path, filled(check, initials="ZZ"))
    assert "not the signer's initials" in text_of(refused)
    signed = client.post(asked.post.path, filled(refused, initials="aa"), follow=True)
    assert "Being emailed" in signed.text
    assert typed in printed(client.get(url("download", Notice.objects.get())).getvalue())


def test_a_summary_that_nobody_reworded_follows_the_record(client, desert):
    client.force_login(desert.administrator)
    form = filled(client.get(url("edit", desert.duty)), answer_0="A", answer_1="B", then="sign")
    acts.end(desert.diversion, actor=desert.charge_nurse)
    assert "was on diversion" in client.post(url("edit", desert.duty), form, follow=True).text


def test_going_on_with_a_blank_saves_the_rest_and_points_to_it(client, desert):
    client.force_login(desert.administrator)
    edit = url("edit", desert.duty)
    refused = client.post(edit, filled(client.get(edit), answer_0="A fire", then="sign"))
    assert list(refused.context["form"].errors) == ["answer_1"]
    assert Draft.of(desert.duty).answers == ["A fire", ""]
    assert client.post(edit, filled(refused, answer_1="Put out", then="sign")).status_code == 302


def test_a_stale_draft_shows_both_texts_before_one_replaces_the_other(client, desert):
    client.force_login(desert.administrator)
    edit = url("edit", desert.duty)
    opened = client.get(edit)
    draft(desert.duty, desert.charge_nurse, answers=["Nora's words", ""])
    clash = client.post(edit, filled(opened, answer_0="My words"))
    assert "Nora's words" in text_of(clash)
    assert Draft.of(desert.duty).answers == ["Nora's words", ""]
    client.post(edit, filled(clash))
    assert Draft.of(desert.duty).answers == ["My words", ""]


@pytest.mark.parametrize("typed", ["a\x00b", "x" * 20_001], ids=["null", "long"])
def test_text_that_can_not_be_stored_is_refused_and_kept_in_the_form(client, desert, typed):
    client.force_login(desert.administrator)
    edit = url("edit", desert.duty)
    refused = client.post(edit, filled(client.get(edit), answer_0=typed, answer_1="Put out"))
    assert list(refused.context["form"].errors) == ["answer_0"]
    assert filled(refused)["answer_1"] == "Put out"


def test_a_bad_attachment_is_refused_and_the_draft_is_kept(client, desert):
    client.force_login(desert.administrator)
    edit, other = url("edit", desert.duty), url("another_way", desert.duty)
    form = filled(client.get(edit), answer_0="A fire", then="another_way")
    assert client.post(edit, form).url == other

    def send(content):
        file = SimpleUploadedFile("notice.pdf", content)
        return client.post(other, {"how": "By fax", "initials": "AA", "attachment": file})

    for content, why in [
        (b"MZ a program", "is not a PDF"),
        (FAX.content + bytes(LARGEST_ATTACHMENT), "over the limit of 10 MB"),
    ]:
        refused = send(content)
        assert why in text_of(refused)
        assert filled(refused)["how"] == "By fax"
    assert Draft.of(desert.duty).answers == ["A fire", ""]
    assert reread(desert.duty).state == "open"
    assert send(FAX.content).status_code == 302
    assert reread(desert.duty).state == "done"


def test_a_failed_notice_says_why_and_is_sent_again(client, desert, wait):
    list_addresses(desert.county.agency, agency=[ICEMA])
    write(desert.duty, desert.administrator)
    client.force_login(desert.administrator)
    page = text_of(client.get(url("write", desert.duty)))
    assert "Still owed" in page
    assert "email address for: State health department" in page
    list_addresses(desert.county.agency, agency=[ICEMA], state_health=[ICEMA])
    client.post(url("send_again", desert.duty))
    wait()
    assert f"Emailed to {ICEMA}." in client.get(url("write", desert.duty)).text


def test_the_agency_finds_a_notice_and_returns_it(client, desert):
    fax(desert.duty, desert.administrator)
    show = url("write", desert.duty)
    assert show in render_to_string("notices/waiting.html", {"agency": desert.county.agency})
    client.force_login(desert.county.reviewer)
    assert show in client.get(url("index")).text
    refused = client.post(show, filled(client.get(show), act="return"))
    assert "Say what must change" in refused.text
    after = client.post(show, filled(refused, act="return", comment="Which floor?"), follow=True)
    assert "Nothing is waiting" in after.text

    client.force_login(desert.administrator)
    assert "Which floor?" in client.get(url("edit", desert.duty)).text


def test_the_agency_does_not_see_a_draft(client, desert):
    draft(desert.duty, desert.administrator, answers=["Unsigned words", ""])
    client.force_login(desert.county.reviewer)
    assert "Unsigned words" not in client.get(url("write", desert.duty)).text
    for name in ("edit", "sign", "another_way", "ask", "discard", "send_again"):
        assert client.post(url(name, desert.duty)).status_code == 403


def test_outsiders_find_nothing(client, desert, mercy, riverside):
    notice = fax(desert.duty, desert.administrator)
    for outsider in (mercy.administrator, riverside.reviewer, desert.county.provider_supervisor):
        client.force_login(outsider)
        assert client.get(url("download", notice)).status_code == 404
        assert url("write", desert.duty) not in client.get(url("index") + "?all=1").text
        for name in ("write", "edit", "sign", "another_way", "ask", "discard", "send_again"):
            assert client.post(url(name, desert.duty)).status_code == 404


def test_a_providers_report_is_between_it_and_the_agency(client, alameda, bayside):
    author, diversion = alameda.provider_supervisor, divert(bayside, "ct", description="Private")
    event = {"diversion": diversion, "happened_at": timezone.now() - timedelta(days=2)}
    duty = acts.ask(bayside.hospital, "unusual_occurrence", actor=author, **event)
    notice = write(duty, author)
    assert f"Event {stamp(duty.happened_at, duty)}" in printed(notice.content)
    assert "Private" not in printed(notice.content)
    assert "Nora" not in printed(notice.content)
    for person, statuses in [
        (author, [200, 200]),
        (alameda.reviewer, [200, 200]),
        (bayside.administrator, [403, 404]),
    ]:
        client.force_login(person)
        pages = url("write", duty), url("download", notice)
        assert [client.get(each).status_code for each in pages] == statuses


def test_the_list_costs_the_same_however_long_it_is(client, desert, django_assert_num_queries):
    client.force_login(desert.administrator)
    fax(desert.duty, desert.administrator)
    client.get(url("index"))
    with CaptureQueriesContext(connection) as short:
        client.get(url("index"))
    expected = len(short)
    for number in range(3):
        fax(desert.duty, desert.administrator, FAX._replace(content=b"%%PDF-%d" % number))
    with django_assert_num_queries(expected):
        assert client.get(url("index")).text.count("Written notice") == 4
