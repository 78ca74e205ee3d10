"""What Linux says of this machine and of its processes."""

import os
import platform
import re
from pathlib import Path

import psycopg


def describe(database: str) -> str:
    with psycopg.connect(database) as connection:
        postgres = connection.info.parameter_status("server_version")
    processor = _field("/proc/cpuinfo", "model name") or platform.machine()
    gigabytes = _number("/proc/meminfo", "MemTotal") / 1024**2
    return (
        f"{os.cpu_count()} cores of {processor}, {gigabytes:.0f} GB, load {os.getloadavg()[0]:.1f}"
        f"\nPython {platform.python_version()}, PostgreSQL {postgres}"
    )


def kilobytes(pid: int) -> int:
    return _number(f"/proc/{pid}/status", "VmRSS")


def peak_megabytes(pid: int) -> float:
    """0 for a process that has just ended."""
    return _number(f"/proc/{pid}/status", "VmHWM") / 1024


def threads(pid: int) -> int:
    return _number(f"/proc/{pid}/status", "Threads")


def _field(path: str, name: str) -> str:
    found = re.search(rf"^{name}\s*:\s*(.+)", Path(path).read_text(), re.MULTILINE)
    return found[1] if found else ""


def _number(path: str, name: str) -> int:
    return int(_field(path, name).removesuffix("kB") or 0)
