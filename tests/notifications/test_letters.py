import pytest

from notifications import api

TO = ["health@county.example", "ems@county.example"]


@pytest.fixture
def heard(db):
    heard = []

    def listen(signal, key, reason="", **_):
        heard.append(("delivered" if signal is api.letter_delivered else "failed", key, reason))

    api.letter_delivered.connect(listen)
    api.letter_failed.connect(listen)
    yield heard
    api.letter_delivered.disconnect(listen)
    api.letter_failed.disconnect(listen)


def post(to=TO):
    pdf = ("aviso-señal.pdf", "application/pdf", b"%PDF\x00\xff")
    api.post_letter("notice:1", to=to, subject="Notice", body="Enclosed.", attachments=[pdf])


def test_a_letter_is_delivered_only_once_every_copy_has_gone(heard, smtp, wait):
    smtp.replies[TO[1]] = "450 Busy"
    post()
    wait()
    assert heard == []
    smtp.replies.clear()
    wait(1)
    wait(1)
    assert heard == [("delivered", "notice:1", "")]
    assert [mail.recipients for mail in smtp.messages] == [[TO[0]], [TO[1]]]
    (pdf,) = smtp.messages[0].iter_attachments()
    assert (pdf.get_filename(), pdf.get_content()) == ("aviso-señal.pdf", b"%PDF\x00\xff")


def test_a_letter_fails_when_one_copy_is_given_up(heard, smtp, wait):
    smtp.replies[TO[1]] = "550 Unknown"
    post()
    wait()
    reason = f"{TO[1]}: The mail server refused the address: 550 Unknown"
    assert heard == [("failed", "notice:1", reason)]
    assert api.next_due() is None


def test_an_address_that_is_not_one_fails_at_once(heard, smtp, wait):
    post(["a@county.example\nBcc: b@else.example"])
    wait()
    assert [outcome for outcome, *_ in heard] == ["failed"]
    assert smtp.messages == []


def test_a_listener_that_breaks_hears_again_and_the_letter_is_not_resent(heard, smtp, wait):
    def broken(**_):
        raise RuntimeError

    api.letter_delivered.connect(broken)
    post()
    wait()
    api.letter_delivered.disconnect(broken)
    heard.clear()
    wait()
    assert heard == [("delivered", "notice:1", "")]
    assert len(smtp.messages) == 2
