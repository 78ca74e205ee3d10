from pathlib import Path

from django.core.management.base import CommandError

from diversion.policy.loader import PolicyError, parse_policy, read_source


def read_valid(path: Path) -> str:
    """A policy file's text, or a refusal with a line for each mistake in it."""
    try:
        source = read_source(path)
        parse_policy(source)
    except PolicyError as error:
        lines = [f"{path} is not a valid policy file:", *map(str, error.mistakes)]
        raise CommandError("\n  ".join(lines)) from error
    return source
