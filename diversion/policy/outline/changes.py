"""How two versions of a policy differ."""

from typing import Literal, NamedTuple

from diversion.policy.terms import Terms

from .parts import Line, Topic
from .topics import outline


class Difference(NamedTuple):
    label: str
    before: list[Line]
    after: list[Line]


class Change(NamedTuple):
    title: str
    kind: Literal["added", "removed", "changed"]
    differences: list[Difference]


def changes_between(old: Terms, new: Terms) -> list[Change]:
    before = {each.key: each for each in outline(old).topics}
    after = {each.key: each for each in outline(new).topics}
    changes = []
    for key, each in (before | after).items():
        if key not in after:
            changes.append(Change(each.title, "removed", []))
        elif key not in before:
            changes.append(Change(each.title, "added", _differences({}, each.facts)))
        elif differences := _differences(_facts(before[key]), _facts(each)):
            changes.append(Change(each.title, "changed", differences))
    return changes


def _facts(topic: Topic) -> dict[str, list[Line]]:
    return {"Name": [Line(topic.title, topic.clause)], **topic.facts}


def _differences(old: dict[str, list[Line]], new: dict[str, list[Line]]) -> list[Difference]:
    found = []
    for label in old | new:
        before, after = old.get(label, []), new.get(label, [])
        gone = [line for line in before if line not in after]
        added = [line for line in after if line not in before]
        if gone or added:
            found.append(Difference(label, gone, added))
    return found
