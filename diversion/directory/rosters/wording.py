"""Reading cells that people typed."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import TypeVar

from diversion.tables import simplify

Named = TypeVar("Named")

YES = frozenset({"y", "yes", "x", "true", "1", "✓", "✔"})
NO = frozenset({"n", "no", "false", "0", "none", "na", "n/a", "-", "\N{EN DASH}", "\N{EM DASH}"})

_SEPARATORS = re.compile(r"[,;/|+&\n•]|\band\b", re.IGNORECASE)
_ABBREVIATIONS = {
    "and": "",
    "centre": "center",
    "cntr": "center",
    "ctr": "center",
    "hosp": "hospital",
    "mc": "medicalcenter",
    "med": "medical",
    "mem": "memorial",
    "mt": "mount",
    "reg": "regional",
    "st": "saint",
    "the": "",
    "univ": "university",
}


class Unreadable(Exception):
    """A cell whose meaning is not clear. The message says what to write instead."""


def words(text: str) -> list[str]:
    """Lower-case words without accents or punctuation, so that "E.D." is "ed"."""
    plain = re.sub(r"[.'\u2019\u0300-\u036f]", "", unicodedata.normalize("NFKD", text).casefold())
    return re.findall(r"[^\W_]+", plain)


def entries(cell: str) -> list[str]:
    """The items of a list, however they were separated."""
    return [entry.strip() for entry in _SEPARATORS.split(cell) if words(entry)]


def one_line(text: str) -> str:
    return " ".join(text.split())


def name_key(name: str) -> str:
    """What stays the same between "St. Rose Med Ctr" and "SAINT ROSE MEDICAL CENTER"."""
    return "".join(_ABBREVIATIONS.get(word, word) for word in words(name))


def namesakes(by_key: Mapping[str, list[Named]], name: str) -> list[Named]:
    """Those of this name, or else those whose name only adds "Hospital" or "Medical Center"."""
    key = name_key(name)
    longer = [*by_key.get(f"{key}hospital", []), *by_key.get(f"{key}medicalcenter", [])]
    return by_key.get(key) or longer


def nearest(text: str, names: Iterable[str], cutoff: float = 0.8) -> str | None:
    """The name that `text` may be a slip for."""
    by_key = {simplify(name): name for name in names}
    matches = get_close_matches(simplify(text), by_key, n=1, cutoff=cutoff)
    return by_key[matches[0]] if matches else None


def did_you_mean(text: str, names: Iterable[str]) -> str:
    name = nearest(text, names)
    return f" Did you mean {name}?" if name else ""


def yes_or_no(cell: str, column: str) -> bool:
    if cell.casefold() not in YES | NO:
        raise Unreadable(f"Under {column}, “{cell}” is neither yes nor no.")
    return cell.casefold() in YES


def facility_id(cell: str) -> str:
    """An id without the commas or decimals that a spreadsheet gives to a number."""
    if re.fullmatch(r"\d[.,]\d+e\+\d+", cell, re.IGNORECASE):
        raise Unreadable(f"A spreadsheet rounded the id to {cell}. Format that column as text.")
    if number := re.fullmatch(r"(\d+|\d{1,3}(?:[,. ']\d{3})+)(?:[.,]0{1,2})?", cell):
        return re.sub(r"\D", "", number[1])
    return "" if cell.casefold() in NO else cell
