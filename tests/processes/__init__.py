"""Real portals for drills and benchmarks: each has its own servers, on loopback."""

from .process import Process, eventually, free_port
from .stack import COMMANDS, Stack
from .visitor import Visitor

__all__ = ["COMMANDS", "Process", "Stack", "Visitor", "eventually", "free_port"]
