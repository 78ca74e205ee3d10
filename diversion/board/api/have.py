"""Status now as OASIS EDXL-HAVE 1.0, the hospital availability standard."""

import re
from datetime import datetime
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from diversion.board.models import Scope
from diversion.board.status import Board, Entry, Row
from diversion.policy.patients import diverted_by
from diversion.policy.vocabulary import Level, Service

from .access import Bearer, Problem

_NAMESPACES = {
    "xmlns": "urn:oasis:names:tc:emergency:EDXL:HAVE:1.0",
    "xmlns:xnl": "urn:oasis:names:tc:ciq:xnl:3",
    "xmlns:gml": "http://www.opengis.net/gml",
}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_STANDBY = "Standby emergency department: does not ordinarily receive 9-1-1 patients."

_admit = Bearer(Scope.STATUS)


@login_not_required
@require_safe
@never_cache
def feed(request: HttpRequest) -> HttpResponse:
    try:
        boards = _admit(request).boards(request.GET.get("agency"))
    except Problem as problem:
        return problem.response()
    now = timezone.now()
    document = Element("HospitalStatus", _NAMESPACES)
    document.extend(_hospital(board, row, now) for board in boards for row in board.rows)
    if len(document) == 0:
        # The standard has no way to say "no hospitals".
        return HttpResponse(status=204)
    xml = ElementTree.tostring(document, "unicode", xml_declaration=True)
    return HttpResponse(_NOT_XML.sub("", xml), content_type="application/xml; charset=utf-8")


def _add(parent: Element, *path: str) -> Element:
    for tag in path:
        parent = SubElement(parent, tag)
    return parent


def _hospital(board: Board, row: Row, now: datetime) -> Element:
    hospital = Element("Hospital")
    organization = _add(hospital, "Organization")
    name = _add(organization, "OrganizationInformation", "xnl:OrganisationName")
    name.set("xnl:ID", str(row.pk))
    if row.facility_id:
        name.set("xnl:OrganisationID", row.facility_id)
    _add(name, "xnl:NameElement").text = row.name
    if row.latitude is not None and row.longitude is not None:
        position = _add(organization, "OrganizationGeoLocation", "gml:Point", "gml:pos")
        position.text = f"{row.latitude} {row.longitude}"
    _add(organization, "CommentText").text = board.name

    traffic = _add(hospital, "EmergencyDepartmentStatus", "EMSTraffic")
    reasons = [_describe(entry, board) for entry in row.diversions] + [_STANDBY] * row.standby
    limited = "Advisory" if reasons else "Normal"
    _add(traffic, "EMSTrafficStatus").text = "Closed" if _is_closed(row) else limited
    if reasons:
        _add(traffic, "EMSTrafficReason").text = " ".join(reasons)
    _add(hospital, "LastUpdateTime").text = now.isoformat(timespec="seconds")
    return hospital


def _is_closed(row: Row) -> bool:
    """Whether the facility is closed, or the emergency department to every level of care."""
    levels: set[Level] = set()
    for entry in row.diversions:
        for key in (entry.category, *entry.closes):
            category = entry.terms.policy.categories[key]
            if category.service is Service.FACILITY:
                return True
            if category.service is Service.ED:
                rules = (rule for rule in diverted_by(category) if not rule.needs)
                levels.update(level for rule in rules for level in rule.levels or Level)
    return levels == set(Level)


def _describe(entry: Entry, board: Board) -> str:
    """The standard has no element for a specialty or an end time, so they go in words."""

    def local(moment: datetime) -> str:
        return moment.astimezone(board.zone).isoformat(timespec="seconds")

    names = [entry.terms.policy.categories[key].name for key in (entry.category, *entry.closes)]
    reason = f" ({entry.reason_name})" if entry.reason_name else ""
    until = f" until {local(entry.expires_at)}" if entry.expires_at else ""
    return f"On diversion: {', '.join(names)}{reason}, since {local(entry.since)}{until}."
