"""Roles as people write them: "ED MD", "Charge RN", "AOD"."""

import re

from diversion.directory.acts.roles import roles_held_at
from diversion.directory.models import Organization
from diversion.policy.vocabulary import Role

from .wording import Unreadable, entries, one_line, words

# Each is reduced to one word before the phrases below are tried.
_SYNONYMS = (
    (r"emergency(?: department| dept| room| medicine)?|er|em", "ed"),
    (r"attending(?: physician| md)?|doctor|doc|dr|md|do|phys", "physician"),
    (r"registered nurse|rn|nursing", "nurse"),
    (r"supv?|supvr|super", "supervisor"),
    (r"admin|administrative", "administrator"),
    (r"mgr", "manager"),
    (r"dir", "director"),
    (r"med", "medical"),
    (r"chg|chrg", "charge"),
    (r"coord", "coordinator"),
    (r"on ?(?:call|duty)|day|night|days|nights|noc|relief|weekend|shift|the", ""),
)
_PHRASES = {
    Role.CHARGE_NURSE: r"(ed )?(charge( nurse)?|nurse (in )?charge|cn)( ed)?",
    Role.ED_PHYSICIAN: r"ed ?(physician|md|medical director)|physician ed|edp",
    Role.HOUSE_SUPERVISOR: r"(nurse |administrator )?(house|nurse|administrator) supervisor"
    r"( nurse)?|house nurse supervisor|hs",
    Role.ADMINISTRATOR: r"(hospital )?administrator( designee)?|designee|aod|aoc|ceo|coo|cno|cmo"
    r"|chief (executive|operating|nurse|medical) officer|president",
    Role.TRAUMA_SURGEON: r"trauma (surgeon|surg|surgery|physician)",
    Role.TRAUMA_DIRECTOR: r"trauma (program |services )?(medical )?director|tmd"
    r"|director of trauma( services)?",
    Role.SPECIALTY_LEAD: r"(specialty|stroke|stemi|cath lab|ecpr|picu|radiology|imaging|ct)"
    r"( program| services?)? (lead|coordinator|(medical )?director|rep|representative)",
    Role.HOSPITAL_MANAGER: r"(hospital|portal|account) manager|portal administrator",
    Role.DUTY_OFFICER: r"(ems |agency |ems agency )?duty officer|mac|medical alert center",
    Role.REVIEWER: r"(ems |agency |qi |qa )?reviewer",
    Role.AGENCY_MANAGER: r"(ems |agency |ems agency |portal )manager|portal administrator",
    Role.PROVIDER_SUPERVISOR: r"((provider|ambulance|field|ems|paramedic) )?supervisor",
    Role.VIEWER: r"viewer|(view|read|board) only|dispatch(er)?",
}
# "Admin" could sign for the hospital or keep its accounts.
_AMBIGUOUS = frozenset({"admin"})
_TITLES = {"aod": "Administrator on Duty", "aoc": "Administrator on Call"}


def read_roles(cell: str, organization: Organization) -> dict[Role, str]:
    """Each role in a cell, with the title that its wording gives."""
    possible = roles_held_at(organization)
    roles: dict[Role, str] = {}
    # "Administrator on Duty (AOD)" says one thing twice, and "Charge RN (nights)" once.
    for entry in entries(re.sub(r"[()]", ",", cell)):
        text = _reduced(entry)
        if not text:
            continue
        role = next((role for role in possible if re.fullmatch(_PHRASES[role], text)), None)
        if role is None or "".join(words(entry)) in _AMBIGUOUS:
            labels = ", ".join(each.label for each in possible)
            raise Unreadable(f"“{entry}” is not a role at {organization}. Write one of: {labels}.")
        title = one_line(entry)
        roles.setdefault(role, _TITLES.get(text, title[0].upper() + title[1:]))
    if not roles:
        raise Unreadable("The person has no role.")
    return roles


def _reduced(entry: str) -> str:
    text = " ".join(words(entry))
    for pattern, word in _SYNONYMS:
        text = re.sub(rf"\b(?:{pattern})\b", word, text)
    return one_line(text)
