"""Reads policy files."""

import tomllib
from functools import lru_cache
from pathlib import Path

from .schema import Policy

SHIPPED = Path(__file__).with_name("agencies")


@lru_cache(maxsize=128)
def parse_policy(source: str) -> Policy:
    return Policy.model_validate(tomllib.loads(source))


def shipped_sources() -> dict[str, str]:
    """The text of each policy that comes with the portal, by agency id."""
    return {path.stem: path.read_text("utf-8") for path in sorted(SHIPPED.glob("*.toml"))}
