"""What is wrong with a policy file, and where."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

KeyPath = tuple[str | int, ...]

_KEY = r"""[\w\-."' ]+"""
_HEADER = re.compile(rf"\s*(\[\[?)({_KEY})\]\]?\s*(?:#.*)?$")
_ASSIGNMENT = re.compile(rf"({_KEY})=")


@dataclass(frozen=True)
class Mistake:
    path: KeyPath
    cause: str
    line: int | None = None

    @property
    def key(self) -> str:
        """The path as people count: `duties[1].due` is in the first duty."""
        parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in self.path)
        return "".join(parts).removeprefix(".")

    def __str__(self) -> str:
        place = ", ".join(filter(None, [f"line {self.line}" if self.line else "", self.key]))
        return f"{place}: {self.cause}" if place else self.cause


class PolicyError(ValueError):
    def __init__(self, mistakes: Sequence[Mistake]) -> None:
        super().__init__("\n".join(map(str, mistakes)))
        self.mistakes = mistakes


def unknown(given: object, kind: str, valid: Iterable[str]) -> str:
    """Say that `given` is not one of `valid`, and name the nearest that is."""
    choices = [str(each) for each in valid]
    cause = f'"{str(given)[:60]}" is not {kind}.'
    if nearest := get_close_matches(str(given)[:60].lower(), choices, n=1):
        return f'{cause} Did you mean "{nearest[0]}"?'
    return f"{cause} Choose from: {', '.join(choices)}." if choices else f"{cause} There are none."


def with_lines(mistakes: Iterable[Mistake], source: str) -> list[Mistake]:
    """Each mistake once, in file order, at the line of its key or of the table that holds it."""
    lines = _key_lines(source)

    def place(mistake: Mistake) -> Mistake:
        holders = (mistake.path[:length] for length in range(len(mistake.path), 0, -1))
        line = next((lines[path] for path in holders if path in lines), None)
        return Mistake(mistake.path, mistake.cause, line)

    return sorted(dict.fromkeys(map(place, mistakes)), key=lambda each: each.line or 0)


def _key_lines(source: str) -> dict[KeyPath, int]:
    """Where each table and key begins in valid TOML, which tomllib doesn't report."""
    lines: dict[KeyPath, int] = {}
    entries: dict[KeyPath, int] = {}
    table: KeyPath = ()
    in_long_string = False
    for number, line in enumerate(source.split("\n"), start=1):
        path: KeyPath = ()
        if in_long_string:
            pass
        elif header := _HEADER.match(line):
            *parents, last = _split(header[2])
            for part in parents:
                path += (part,)
                path += (entries[path],) if path in entries else ()
            path += (last,)
            if header[1] == "[[":
                entries[path] = entries.get(path, -1) + 1
                path += (entries[path],)
            table = path
        elif assignment := _ASSIGNMENT.match(line.lstrip()):
            path = (*table, *_split(assignment[1]))
        for length in range(1, len(path) + 1):
            lines.setdefault(path[:length], number)
        in_long_string ^= bool((line.count('"""') + line.count("'''")) % 2)
    return lines


def _split(dotted: str) -> list[str]:
    return [part.strip("\"' ") for part in dotted.split(".")]
