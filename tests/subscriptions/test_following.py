import pytest
from django.urls import reverse

from diversion.directory.models import Agency, Grant
from diversion.subscriptions import acts
from diversion.subscriptions.models import Subscription
from diversion.subscriptions.topics import category_topics
from notifications import api
from notifications.announcements import fan_out
from tests import cast


def announce(hospital, subject, thread="episode:1"):
    agency = hospital.agency
    topics = [f"agency:{agency.pk}", f"hospital:{hospital.pk}", next(iter(category_topics(agency)))]
    api.announce(thread, api.Message(subject), topics=topics)


def told(mailoutbox, person):
    return [mail.subject for mail in mailoutbox if mail.to == [person.email]]


def test_a_provider_follows_a_hospital_from_the_page(
    client, riverside, mercy, valley, wait, mailoutbox
):
    client.force_login(riverside.provider_supervisor)
    page = client.post(
        reverse("subscriptions:agency", args=["riverside"]),
        {"hospitals": [f"hospital:{mercy.hospital.pk}"]},
        follow=True,
    )
    assert "<li>Imaginary Mercy Hospital</li>" in page.text
    announce(mercy.hospital, "Mercy")
    announce(valley.hospital, "Valley", "episode:2")
    wait()
    assert told(mailoutbox, riverside.provider_supervisor) == ["Mercy"]


def test_several_matching_topics_make_one_message(riverside, mercy, wait, mailoutbox):
    topics = {f"agency:{riverside.agency.pk}", *category_topics(riverside.agency)}
    acts.follow(riverside.agency, topics, actor=riverside.viewer)
    announce(mercy.hospital, "Started")
    wait()
    assert told(mailoutbox, riverside.viewer) == ["Started"]


def test_whoever_heard_of_a_start_hears_of_its_end(riverside, mercy, wait, mailoutbox):
    acts.follow(riverside.agency, {f"agency:{riverside.agency.pk}"}, actor=riverside.viewer)
    announce(mercy.hospital, "Started")
    wait()
    acts.follow(riverside.agency, set(), actor=riverside.viewer)
    announce(mercy.hospital, "Ended")
    announce(mercy.hospital, "Another", "episode:2")
    wait()
    assert told(mailoutbox, riverside.viewer) == ["Started", "Ended"]


def test_a_start_that_was_held_up_never_follows_its_end(riverside, mercy, wait, mailoutbox):
    acts.follow(riverside.agency, {f"agency:{riverside.agency.pk}"}, actor=riverside.viewer)
    announce(mercy.hospital, "Started")
    announce(mercy.hospital, "Ended")
    wait()
    assert told(mailoutbox, riverside.viewer) == ["Ended"]


def test_a_subscription_ends_with_the_role_that_showed_the_board(
    riverside, mercy, alameda, wait, mailoutbox
):
    acts.follow(riverside.agency, {f"agency:{riverside.agency.pk}"}, actor=riverside.viewer)
    Grant.objects.filter(person=riverside.viewer).update(organization=alameda.agency)
    announce(mercy.hospital, "Started")
    wait()
    assert mailoutbox == []


def test_only_a_neighbor_may_follow_another_agency(client, mercy, alameda, wait, mailoutbox):
    url = reverse("subscriptions:agency", args=["riverside"])
    everything = {"everything": f"agency:{mercy.hospital.agency_id}"}
    client.force_login(alameda.viewer)
    assert client.post(url, everything).status_code == 404
    Agency.objects.filter(slug="alameda").update(neighbors=["riverside"])
    client.post(url, everything)
    announce(mercy.hospital, "Started")
    wait()
    assert told(mailoutbox, alameda.viewer) == ["Started"]


def test_a_hospital_of_another_board_is_refused(client, riverside, mercy, bayside):
    client.force_login(riverside.viewer)
    url = reverse("subscriptions:agency", args=["riverside"])
    page = client.post(url, {"hospitals": f"hospital:{bayside.hospital.pk}"})
    assert "no longer on the board" in page.text
    assert not Subscription.objects.exists()


@pytest.mark.parametrize("listeners", [1, 20])
def test_fanning_out_takes_the_same_queries_however_many_listen(
    riverside, mercy, listeners, django_assert_num_queries
):
    for number in range(listeners):
        person = cast.hire(riverside.provider, cast.Role.VIEWER, name=f"Listener {number}")
        acts.follow(riverside.agency, {f"agency:{riverside.agency.pk}"}, actor=person)
    announce(mercy.hospital, "Started")
    with django_assert_num_queries(15):
        fan_out()
