"""What a test needs from outside the project: a skip where it is missing, a failure in CI."""

import os
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def missing(what):
    if os.environ.get("CI") == "true":
        pytest.fail(f"CI must have {what}")
    pytest.skip(f"needs {what}")


def shared_path(relative):
    """A file of public reference data, kept in a `shared` folder beside the checkout."""
    path = SHARED / relative
    if not path.exists():
        missing(f"../shared/{relative}")
    return path
