from django.urls import reverse

from diversion.policy.criteria import Details
from diversion.subscriptions.acts import add_webhook, follow
from diversion.workflow import acts
from notifications.models import Route


def test_outsiders_hear_of_a_start_and_an_end_with_no_names_or_free_text(
    client, riverside, mercy, receiver, settings, wait, mailoutbox
):
    outsider, nurse = riverside.provider_supervisor, mercy.charge_nurse
    settings.APPRISE_URLS = {"pager": f"json://127.0.0.1:{receiver.server_port}/{{address}}"}
    Route.objects.create(person=outsider, channel="pager", address="17")
    follow(riverside.agency, {f"hospital:{mercy.hospital.pk}"}, actor=outsider)
    add_webhook(riverside.provider, riverside.agency, f"{receiver.url}/cad", actor=outsider)

    details = Details(reason="unforeseen_event", description="Confidential flood")
    diversion = acts.request(
        mercy.hospital, "internal_disaster", details, actor=nurse, initials=nurse.initials
    )
    wait()
    acts.end(diversion, actor=nurse, note="Confidential repairs")
    wait(1)

    mails = [f"{mail.subject} {mail.body}" for mail in mailoutbox if mail.to == [outsider.email]]
    assert len(mails) == 2
    assert sorted(request.path for request in receiver.requests) == ["/17"] * 2 + ["/cad"] * 2
    client.force_login(outsider)
    inbox = client.get(reverse("notifications:inbox")).text
    for text in (*mails, *(request.body.decode() for request in receiver.requests), inbox):
        assert mercy.hospital.name in text
        assert "Confidential" not in text
        assert nurse.name not in text
