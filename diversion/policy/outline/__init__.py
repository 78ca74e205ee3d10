"""A policy in plain words, for people to read and to compare between versions."""

from .changes import changes_between
from .topics import outline

__all__ = ["changes_between", "outline"]
