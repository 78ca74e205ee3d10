"""What a benchmark found, and how it is printed."""

import sys
import time
from dataclasses import dataclass
from math import inf


@dataclass(frozen=True)
class Ratio:
    """A figure beside its floor, with a bound on the one divided by the other."""

    work: str
    figure: float
    floor: float
    unit: str
    at_least: float = 0
    at_most: float = inf

    @property
    def ratio(self) -> float:
        return self.figure / self.floor

    @property
    def met(self) -> bool:
        return self.at_least <= self.ratio <= self.at_most

    def __str__(self) -> str:
        bound = f"at least {self.at_least:g}" if self.at_least else f"at most {self.at_most:g}"
        found = f"{self.figure:,.2f} {self.unit}, floor {self.floor:,.2f}"
        return _line(self.met, self.work, f"{found}: ratio {self.ratio:.2f} ({bound})")


@dataclass(frozen=True)
class Finding:
    """A target that is no ratio."""

    work: str
    found: str
    met: bool

    def __str__(self) -> str:
        return _line(self.met, self.work, self.found)


Result = Ratio | Finding


def note(progress: str) -> None:
    print(f"[{time.strftime('%X')}] {progress}", file=sys.stderr, flush=True)


def _line(met: bool, work: str, found: str) -> str:
    return f"{'met' if met else 'MISSED':<7} {work:<50} {found}"
