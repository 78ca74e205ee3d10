"""Puts the schema's complaints in words that a policy's author can act on."""

import re
from collections.abc import Iterator
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from .mistakes import KeyPath, Mistake, unknown
from .schema import Policy, Section

_CAUSES = {
    "missing": "This key is required.",
    "string_type": "Write this as text, in quotes.",
    "string_too_short": "This can't be empty.",
    "string_too_long": "This is longer than {max_length} characters.",
    "too_short": "Give at least one.",
    "bool_type": "Write true or false.",
    "bool_parsing": "Write true or false.",
    "int_type": "Write a whole number, without quotes.",
    "date_type": "Write a date such as 2026-07-01, without quotes.",
    "tuple_type": "Write a list, in square brackets. A list of tables has [[double]] brackets.",
    "dict_type": "Write a table of ids here, under [single] brackets.",
    "model_type": "Write a table of keys here, such as {{ name = ... }}.",
    "greater_than_equal": "This must be at least {ge}.",
    "less_than_equal": "This must be at most {le}.",
    "value_error": "{error}",
}
_ONLY_AT_THE_TOP = ("counties", "effective", "expires", "holidays", "neighbors", "time_zone")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


def schema_slips(error: ValidationError) -> Iterator[Mistake]:
    for detail in error.errors():
        path = tuple(part for part in detail["loc"] if part != "[key]")
        if detail["type"] == "too_short" and detail["input"]:
            continue  # It is short only because its entries are wrong, and they are reported.
        if path[:1] == ("limits",) and path[2:3] == ("at",):
            yield Mistake(path[:3], 'Write a number of hospitals, 2 or more, or "all".')
        else:
            yield Mistake(path, _cause(detail, path))


def control_characters(value: object, path: KeyPath = ()) -> Iterator[Mistake]:
    if isinstance(value, str) and _CONTROL.search(value):
        yield Mistake(path, "Remove the control character from this text.")
    elif isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from control_characters(inner, (*path, key))


def _cause(detail: ErrorDetails, path: KeyPath) -> str:
    context = detail.get("ctx", {})
    match detail["type"]:
        case "extra_forbidden" if path[:-1] and path[-1] in _ONLY_AT_THE_TOP:
            return "This key belongs at the top of the file, above the first [table]."
        case "extra_forbidden":
            return unknown(path[-1], "a key here", _section_at(path[:-1]).model_fields)
        case "enum" | "literal_error":
            if valid := re.findall(r"'(\w+)'", context["expected"]):
                return unknown(detail["input"], "allowed here", valid)
            return f"Write {context['expected']}, without quotes."
        case "string_pattern_mismatch":
            joiner = "hyphens" if "-]" in context["pattern"] else "underscores"
            return f"An id has lowercase letters, digits and {joiner}, and begins with a letter."
        case kind if kind in _CAUSES:
            return _CAUSES[kind].format(**context)
    return f"{detail['msg']}."


def _section_at(path: KeyPath) -> type[Section]:
    section: type[Section] = Policy
    parts = iter(path)
    for key in parts:
        annotation: Any = section.model_fields[str(key)].annotation
        if members := get_args(annotation):
            next(parts)  # The id or position within a table or list.
            annotation = next(
                each for each in members if isinstance(each, type) and issubclass(each, Section)
            )
        section = annotation
    return section
