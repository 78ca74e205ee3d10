"""Diversions to look back on, and ways to read the pages about them."""

from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from bs4 import BeautifulSoup

from diversion.policy.criteria import Details
from diversion.policy.vocabulary import Slot
from diversion.workflow import acts
from diversion.workflow.models import Diversion, Pause

PACIFIC = ZoneInfo("America/Los_Angeles")


def local(text):
    moment = datetime.fromisoformat(text)
    return (moment if moment.tzinfo else moment.replace(tzinfo=PACIFIC)).astimezone(UTC)


def _moment(value):
    return local(value) if isinstance(value, str) else value


def diverted(hospital, start, end, category="stroke", pauses=(), **fields):
    """Written straight to the tables. With no `end`, it is still running."""
    start, end = _moment(start), _moment(end)
    fields = {"state": "ended" if end else "active", "started_at": start, **fields}
    diversion = Diversion.objects.create(
        hospital=hospital,
        agency=hospital.agency,
        category=category,
        category_name=category.capitalize(),
        service="other",
        requested_at=start,
        authorized_at=fields["started_at"],
        ended_at=end,
        live=end is None,
        **fields,
    )
    for began, ended in pauses:
        Pause.objects.create(
            diversion=diversion, started_at=_moment(began), ended_at=_moment(ended)
        )
    return diversion


def signed_diversion(staff):
    """A Riverside stroke diversion, begun now by joint authorization."""
    nurse, details = staff.charge_nurse, Details(reason="equipment_failure")
    request = acts.request(staff.hospital, "stroke", details, actor=nurse, initials=nurse.initials)
    for slot in (Slot.ED_PHYSICIAN, Slot.HOUSE_SUPERVISOR):
        signer = getattr(staff, slot)
        acts.sign(request, slot, actor=signer, initials=signer.initials)
    return acts.record_verbal(
        request,
        Slot.ADMINISTRATOR,
        actor=staff.house_supervisor,
        name=staff.administrator.name,
        title="Chief Executive",
    )


def soup_of(response):
    assert response.status_code == 200
    return BeautifulSoup(response.content, "html.parser")


def text_of(response):
    return " ".join(soup_of(response).main.get_text().split())


def downloaded(response):
    assert response.status_code == 200
    return b"".join(response.streaming_content)
