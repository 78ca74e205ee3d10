"""Designations as people write them: "Level II Trauma", "STEMI", "PSC"."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from diversion.policy.vocabulary import Designation
from diversion.tables import Column, Row

from .wording import NO, YES, Unreadable, entries, words

_LEVEL = re.compile(r"\b(?:(?:level|lvl|lv|l) ?)?(?:iv|i{1,3}|[1-4])\b|\blevel\b")
_PEDIATRIC = re.compile(r"\b(?:pa?ediatrics?|peds?|pedi|childrens?)\b")
_FILLER = re.compile(
    r"\b(?:acs|advanced|approved|center|centre|certified|ctr|designated|facility|hospital"
    r"|receiving|station|team|verified)\b"
)
# Tried in order, and each takes its words out, so a longer phrase comes before its parts.
_PHRASES = (
    (r"pediatric medical|pmc", Designation.PMC),
    (
        r"pediatric trauma|trauma pediatric(?! trauma)|(?<=adult )pediatric|ptc",
        Designation.PEDIATRIC_TRAUMA,
    ),
    (r"(?:adult )?trauma(?: adult)?|tc", Designation.TRAUMA),
    (r"stemi(?: src)?|src|pci", Designation.STEMI),
    (r"comp(?:rehensive)? stroke|stroke comp(?:rehensive)?|csc", Designation.STROKE_COMPREHENSIVE),
    (r"primary stroke|stroke primary|psc", Designation.STROKE_PRIMARY),
    (r"(?:acute )?stroke ready|acute stroke|asrh?|asrc", Designation.STROKE_READY),
    (r"e ?cpr", Designation.ECPR),
    (r"(?:paramedic |als )?base|bh", Designation.BASE),
    (r"sexual assault(?: response)?|sart|sane", Designation.SEXUAL_ASSAULT),
)
# A stroke center of a tier that the portal doesn't have, or of none. The person is told.
_OTHER_STROKE = r"thrombectomy(?: capable)?(?: stroke)?|stroke(?: thrombectomy(?: capable)?)?|tsc"
# Real designations that no diversion rule turns on.
_NOT_KEPT = r"burn|edap|helipad|nicu|perinatal|picu"

# A roster may give each designation a column of its own, holding a tick or a level.
_OWN_COLUMNS: Mapping[str, tuple[Designation, ...]] = {
    "trauma": (Designation.TRAUMA,),
    "adult_trauma": (Designation.TRAUMA,),
    "pediatric_trauma": (Designation.PEDIATRIC_TRAUMA,),
    "peds_trauma": (Designation.PEDIATRIC_TRAUMA,),
    "pmc": (Designation.PMC,),
    "stemi": (Designation.STEMI,),
    "src": (Designation.STEMI,),
    "stroke": (
        Designation.STROKE_READY,
        Designation.STROKE_PRIMARY,
        Designation.STROKE_COMPREHENSIVE,
    ),
    "psc": (Designation.STROKE_PRIMARY,),
    "primary_stroke": (Designation.STROKE_PRIMARY,),
    "csc": (Designation.STROKE_COMPREHENSIVE,),
    "comprehensive_stroke": (Designation.STROKE_COMPREHENSIVE,),
    "ecpr": (Designation.ECPR,),
    "base": (Designation.BASE,),
    "sart": (Designation.SEXUAL_ASSAULT,),
    "sexual_assault": (Designation.SEXUAL_ASSAULT,),
}
_HEADING_ENDS = (
    *("level", "center", "center level", "receiving center", "designation", "hospital"),
    *("certification", "cert"),
)
_LIST_HEADINGS = (
    "designation",
    "specialty designations",
    "specialty designation",
    "specialties",
    "specialty",
    "specialty centers",
    "specialty services",
    "specialty care",
    "capabilities",
    "certifications",
    "services",
)
COLUMNS = (
    Column("designations", _LIST_HEADINGS),
    *(Column(key, tuple(f"{key} {end}" for end in _HEADING_ENDS)) for key in _OWN_COLUMNS),
)


@dataclass
class Reading:
    """What a row says. A blank cell says nothing, so it takes nothing away."""

    held: set[Designation] = field(default_factory=set)
    spoken_of: set[Designation] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)

    def applied_to(self, current: list[str]) -> set[str]:
        return (set(current) - self.spoken_of) | self.held


def read_designations(row: Row) -> Reading:
    reading = Reading()
    if cell := row["designations"]:
        reading.spoken_of.update(Designation)
        _read_list(cell, reading)
    for key, designations in _OWN_COLUMNS.items():
        if cell := row[key]:
            reading.spoken_of.update(designations)
            _read_own_column(key.replace("_", " "), cell, reading)
    return reading


def _read_list(cell: str, reading: Reading) -> None:
    if cell.casefold() in NO:
        return
    # In "Trauma (adult and pediatric)", each age group stands for a trauma center.
    ages_are_trauma = "adult" in words(cell)
    for entry in entries(cell) or [cell]:
        if not _read_entry(entry, reading, about_trauma=ages_are_trauma):
            raise Unreadable(
                f"“{entry}” is not a designation. Write one of: {', '.join(Designation)}."
            )


def _read_own_column(heading: str, cell: str, reading: Reading) -> None:
    if cell.casefold() in NO:
        return
    for entry in [heading] if cell.casefold() in YES else entries(cell) or [cell]:
        # "PSC" says it all, while "Primary" and "Level II" need their heading.
        is_level = _LEVEL.fullmatch(" ".join(words(entry)))
        stands_alone = not is_level and _read_entry(entry, Reading())
        in_full = entry if stands_alone else f"{entry} {heading}"
        if not (words(entry) and _read_entry(in_full, reading)):
            raise Unreadable(f"Under {heading}, “{cell}” is not clear. Write yes, no or a level.")


def _read_entry(entry: str, reading: Reading, *, about_trauma: bool = False) -> bool:
    """Add what one entry names to `reading`, and say whether all of it was understood."""
    text, levels = _LEVEL.subn("", " ".join(words(entry)))
    text = " ".join(_FILLER.sub("", _PEDIATRIC.sub("pediatric", text)).split())
    if (levels or about_trauma) and text in ("", "adult", "pediatric"):
        text += " trauma"
    named = bool(text)
    for phrase, designation in _PHRASES:
        text, count = _take(phrase, text)
        if count:
            reading.held.add(designation)
    text, count = _take(_OTHER_STROKE, text)
    if count and reading.held.isdisjoint(_OWN_COLUMNS["stroke"]):
        reading.held.add(Designation.STROKE_PRIMARY)
        reading.notes.append(f"“{entry}” was read as a primary stroke center.")
    text, count = _take(_NOT_KEPT, text)
    if count:
        reading.notes.append(f"The portal keeps no designation for “{entry}”.")
    return named and not text.strip()


def _take(phrase: str, text: str) -> tuple[str, int]:
    return re.subn(rf"\b(?:{phrase})\b", "", text)
