"""Reads policy files."""

import codecs
import re
import tomllib
from functools import lru_cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from .consistency import contradictions
from .mistakes import Mistake, PolicyError, with_lines
from .schema import Policy
from .slips import control_characters, schema_slips
from .terms import STANDARD_DEFAULTS
from .values import declared_in

__all__ = ["PolicyError", "decode", "parse_policy", "read_source", "shipped_sources"]

SHIPPED = Path(__file__).with_name("agencies")
LARGEST_FILE_KB = 256

_POSITION = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")


@lru_cache(maxsize=128)
def parse_policy(source: str) -> Policy:
    """The policy that `source` describes. Raises PolicyError, which lists its mistakes."""
    data = _parse_toml(source)
    declared = declared_in(data)
    context = {**declared, "defaults": [*STANDARD_DEFAULTS, *declared.get("defaults", ())]}
    mistakes = list(control_characters(data))
    try:
        policy = Policy.model_validate(data, context=context)
    except ValidationError as error:
        raise PolicyError(with_lines([*mistakes, *schema_slips(error)], source)) from None
    if mistakes := [*mistakes, *contradictions(policy)]:
        raise PolicyError(with_lines(mistakes, source))
    return policy


def shipped_sources() -> dict[str, str]:
    """The text of each policy that comes with the portal, by agency id."""
    return {path.stem: read_source(path) for path in sorted(SHIPPED.glob("*.toml"))}


def read_source(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return decode(file.read(LARGEST_FILE_KB * 1024 + 1))
    except OSError as error:
        raise _whole_file(f"The file can't be read: {error.strerror}.") from error


def decode(content: bytes) -> str:
    """A file's text, with plain line ends. An unmarked code page is refused, not guessed."""
    if len(content) > LARGEST_FILE_KB * 1024:
        raise _whole_file(f"A policy file is at most {LARGEST_FILE_KB} KB.")
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    if content.startswith(b"%PDF") or (b"\x00" in content and not wide):
        raise _whole_file("This is not a text file. A policy file is plain text, in TOML.")
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        cause = "A character here can't be read. Save the file again, with UTF-8 as its encoding."
        raise PolicyError([Mistake((), cause, line)]) from None
    return re.sub(r"\r\n?", "\n", text)


def _parse_toml(source: str) -> dict[str, Any]:
    try:
        data = tomllib.loads(source)
    except (ValueError, RecursionError) as error:
        raise PolicyError([_syntax_mistake(str(error), source)]) from None
    if not data:
        raise _whole_file("The file is empty.")
    return data


def _syntax_mistake(complaint: str, source: str) -> Mistake:
    position = _POSITION.search(complaint)
    lines = source.rstrip("\n").split("\n")
    line = min(int(position[1]), len(lines)) if position and position[1] else len(lines)
    cause = f"This is not valid TOML: {_POSITION.sub('', complaint)}."
    if re.search("[\u2018\u2019\u201c\u201d]", lines[line - 1]):
        cause += ' Use straight quotes ("), not curly ones.'
    elif "\u00a0" in lines[line - 1]:
        cause += " Replace the non-breaking space with a plain one."
    elif re.search(r"=\s*\d+(m|h|d|bd)\b", lines[line - 1]):
        cause += ' Put a length of time in quotes: "2h".'
    return Mistake((), cause, line if position else None)


def _whole_file(cause: str) -> PolicyError:
    return PolicyError([Mistake((), cause)])
