"""Diversions made through the real acts, for the board's tests."""

from bs4 import BeautifulSoup

from diversion.board import keys, status
from diversion.board.models import Scope
from diversion.policy.criteria import Details
from diversion.workflow import acts

SECRET_NOTE = "The basement is knee-deep in custard"
SATURATED = {"bays_full": True, "acute_percent": 40}


def ask(staff, category, reason, **details):
    nurse = staff.charge_nurse
    details = Details(reason=reason, description=SECRET_NOTE, **details)
    return acts.request(staff.hospital, category, details, actor=nurse, initials=nurse.initials)


def sign_all(staff, diversion):
    for slot in diversion.blocking_slots():
        signer = getattr(staff, slot.value)
        diversion = acts.sign(diversion, slot, actor=signer, initials=signer.initials)
    return diversion


def divert(staff, category="stroke", reason="equipment_failure", **details):
    return sign_all(staff, ask(staff, category, reason, **details))


def saturate(staff):
    """Two hours of ALS diversion in Los Angeles."""
    return divert(staff, "ed_als", "saturation", answers=SATURATED)


def row_of(staff, board=None):
    board = board or status.now().find(staff.hospital.agency.slug)
    return next(row for row in board.rows if row.pk == staff.hospital.pk)


def statuses(staff, board=None):
    return {cell.column.id: cell.status for cell in row_of(staff, board).cells}


def bearer(organization, manager, scopes=tuple(Scope), name="Dispatch", **options):
    _, secret = keys.issue_token(organization, name, scopes, actor=manager, **options)
    return {"Authorization": f"Bearer {secret}"}


def soup(response):
    return BeautifulSoup(response.content, "html.parser")


def words(element):
    return " ".join(element.get_text(" ").split())
