"""Which of the agency's hospitals and categories a file's names stand for."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from diversion.directory.models import Hospital
from diversion.review.scope import Scope
from diversion.tables import TableError, simplify

# What a name may stand for, besides a hospital's or a category's id.
LEAVE_OUT, NEW = "-", "+"

# More than California has hospitals, so a sign of the wrong column.
_MOST_NAMES = 400

_simplify = lru_cache(maxsize=4096)(simplify)


@dataclass
class Choices:
    """What a person said about a file. Its names for things are keys as `simplify` gives them."""

    columns: dict[str, str] = field(default_factory=dict)
    hospitals: dict[str, str] = field(default_factory=dict)
    categories: dict[str, str] = field(default_factory=dict)
    create_hospitals: bool = False


@dataclass
class Match:
    """One of the file's names. With no `target`, `cause` says why."""

    name: str
    target: str = ""
    cause: str = ""
    rows: int = 0


class Matcher:
    def __init__(
        self,
        noun: str,
        known: Iterable[tuple[str, str]],
        chosen: Mapping[str, str],
        *,
        otherwise: str = "",
    ) -> None:
        """`known` pairs each name with an id. A name in neither place stands for `otherwise`."""
        self.noun = noun
        self.matches: dict[str, Match] = {}
        self._otherwise = otherwise
        self._targets: dict[str, set[str]] = defaultdict(set)
        for name, target in known:
            if key := simplify(name):
                self._targets[key].add(target)
        self._targets.update({key: {target} for key, target in chosen.items()})

    def find(self, name: str) -> str:
        """The one thing that a name stands for, or nothing."""
        targets = self._targets.get(_simplify(name), ())
        return next(iter(targets)) if len(targets) == 1 else ""

    def match(self, name: str, alias: str = "") -> Match:
        """Count a row under its name or, where only that is known, its alias."""
        if alias and not self.find(name) and self.find(alias):
            name = alias
        key = _simplify(name)
        if key not in self.matches:
            if len(self.matches) == _MOST_NAMES:
                raise TableError(
                    f"The {self.noun} column has more than {_MOST_NAMES} different names. "
                    "Check that it is the right column."
                )
            self.matches[key] = self._first_match(name, key)
        self.matches[key].rows += 1
        return self.matches[key]

    def _first_match(self, name: str, key: str) -> Match:
        name = " ".join(name.split())
        shown = name[:200]
        if target := self.find(name):
            return Match(shown, target)
        if not key:
            return Match(shown, cause=f"The {self.noun} is empty.")
        if key in self._targets:
            return Match(shown, cause=f'"{shown}" could be more than one {self.noun}.')
        if name != shown:
            return Match(shown, cause=f"The {self.noun} is longer than 200 characters.")
        if self._otherwise:
            return Match(shown, self._otherwise)
        return Match(shown, cause=f'The agency has no {self.noun} named "{shown}".')


def hospital_matcher(scope: Scope, choices: Choices) -> Matcher:
    """By name, by facility id, or by a former name that no hospital bears today."""
    known = [(text, str(h.pk)) for h in scope.hospitals for text in (h.name, h.facility_id)]
    taken = {simplify(name) for name, _ in known}
    past = Hospital.history.filter(id__in=[hospital.pk for hospital in scope.hospitals])
    known += [
        (name, str(pk))
        for name, pk in past.values_list("name", "id")
        if simplify(name) not in taken
    ]
    otherwise = NEW if choices.create_hospitals else ""
    return Matcher("hospital", known, choices.hospitals, otherwise=otherwise)


def category_matcher(scope: Scope, choices: Choices) -> Matcher:
    known = [
        (f"{name} {suffix}", id_)
        for id_, category in scope.categories.items()
        for name in filter(None, (id_, category.name, category.short_name))
        for suffix in ("", "diversion", "divert", "bypass")
    ]
    return Matcher("category", known, choices.categories)
