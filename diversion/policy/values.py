"""The kinds of value in a policy file.

References are checked while the file is parsed, so that one pass finds them with every other slip.
"""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, Field, StringConstraints, ValidationInfo

from .mistakes import unknown
from .spans import is_span

Id = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]*$", max_length=40)]
AgencyId = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9-]*$", max_length=40)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
Clause = Annotated[str, StringConstraints(max_length=200)]
Phone = Annotated[str, StringConstraints(max_length=40)]
Count = Annotated[int, Field(strict=True, ge=0)]
Day = Annotated[date, Field(strict=True, ge=date(1970, 1, 1), le=date(2199, 12, 31))]

# For each table of a file, the ids that it declares.
Declared = Mapping[str, Collection[str]]


def declared_in(data: Mapping[str, Any]) -> Declared:
    return {key: list(table) for key, table in data.items() if isinstance(table, dict)}


def _one_of(table: str) -> AfterValidator:
    def check(value: str, info: ValidationInfo) -> str:
        if info.context is not None and value not in (ids := info.context.get(table, ())):
            raise ValueError(unknown(value, f"one of this file's {table}", ids))
        return value

    return AfterValidator(check)


def _check_length(value: str) -> str:
    if not is_span(value):
        raise ValueError(f'"{value[:60]}" is not a length of time. Write it as 90m, 2h or 7d.')
    return value


def _check_span(value: str, info: ValidationInfo) -> str:
    if info.context is None or value in info.context["defaults"]:
        return value
    if value[:1].isalpha():
        raise ValueError(unknown(value, "a length of time or a default", info.context["defaults"]))
    return _check_length(value)


def _check_zone(value: str) -> str:
    try:
        ZoneInfo(value)
    except (KeyError, ValueError, OSError) as error:
        cause = f'"{value[:60]}" is not a time zone. Use an IANA name, such as America/Los_Angeles.'
        raise ValueError(cause) from error
    return value


CategoryId = Annotated[str, _one_of("categories")]
ContactId = Annotated[str, _one_of("contacts")]
RecipientId = Annotated[str, _one_of("recipients")]
Length = Annotated[str, AfterValidator(_check_length)]
# A length of time ("2h"), or the id of a default ("at_once") that the agency may change.
Span = Annotated[str, AfterValidator(_check_span)]
TimeZone = Annotated[str, AfterValidator(_check_zone)]
