import pytest
from django.core.mail import EmailMessage
from django.urls import reverse

from diversion.directory.models import Agency, Grant
from diversion.ledger.verification import verify
from diversion.policy.vocabulary import Role
from diversion.workflow.models import Diversion, Duty
from portal.demo.populate import populate


@pytest.fixture
def demo(db, settings, tmp_path):
    settings.DEMO, settings.DIVERSION_HOME = True, tmp_path
    settings.EMAIL_BACKEND, settings.EMAIL_USE_LOCALTIME = "portal.demo.mail.Backend", True


def test_the_demo_has_a_past_a_present_and_a_way_into_every_role(demo, client):
    populate(months=0.4)
    for agency in Agency.objects.all():
        assert agency.diversions.filter(live=True).exists()
    assert {"active", "pending", "ended"} <= set(Diversion.objects.values_list("state", flat=True))
    assert {"call", "notice"} <= set(Duty.objects.open().values_list("kind", flat=True))
    head = verify()
    populate(months=0.4)
    assert verify() == head

    start = client.get("/", follow=True).text
    assert "Demo." in start
    for role in Role:
        person = (
            Grant.objects.filter(role=role, person__email__regex="mercy|riverside").first().person
        )
        assert reverse("demo:become", args=[person.pk]) in start
        page = client.post(reverse("demo:become", args=[person.pk]), follow=True)
        assert page.status_code == 200
        assert person.name in page.text
        assert 'href="tel:' not in page.text
    wall = client.post(
        reverse("demo:wall", args=[Agency.objects.get(slug="riverside").pk]), follow=True
    )
    assert "Fictional Valley" in wall.text


def test_mail_is_read_in_the_portal_as_text(demo, client):
    letter = EmailMessage("<b>Call</b>", "<script>x</script>", to=["nora@mercy.example"])
    letter.attach("notice.pdf", b"%PDF-1.7", "application/pdf")
    letter.send()
    ((number, _),) = client.get(reverse("demo:mail")).context["letters"]
    page = client.get(reverse("demo:letter", args=[number])).text
    assert "&lt;b&gt;Call" in page
    assert "&lt;script&gt;x" in page
    assert client.get(reverse("demo:enclosure", args=[number, 1])).getvalue() == b"%PDF-1.7"
    assert client.get(reverse("demo:enclosure", args=[number, 2])).status_code == 404


def test_outside_the_demo_nobody_can_become_anyone(client, mercy):
    assert client.get(reverse("demo:start")).status_code == 404
    assert client.post(reverse("demo:become", args=[mercy.administrator.pk])).status_code == 404
    assert "_auth_user_id" not in client.session
