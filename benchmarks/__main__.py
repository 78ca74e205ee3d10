"""`python -m benchmarks`. The exit status is 1 if a target was missed."""

import sys
from argparse import ArgumentParser, ArgumentTypeError
from importlib import import_module

from . import machine
from .results import note
from .rig import running

# In the order that they run. `bulk` is last, since its import doubles the history.
ROWS = ("board", "growth", "hours", "signature", "streams", "backlog", "lateness", "bulk")


def fraction(text: str) -> float:
    if not 0.001 <= float(text) <= 1:
        raise ArgumentTypeError("give a number from 0.001 to 1")
    return float(text)


def main() -> int:
    parser = ArgumentParser("python -m benchmarks", description="Measure the portal's speed.")
    parser.add_argument("--only", action="append", choices=ROWS, help="may be repeated")
    parser.add_argument(
        "--scale",
        type=fraction,
        default=1.0,
        help="shrinks the history, the loads and the samples; the targets are for 1",
    )
    options = parser.parse_args()
    missed = False
    with running(options.scale) as rig:
        print(f"{machine.describe(rig.database)}\nScale {rig.scale:g}\n", flush=True)
        for row in ROWS:
            if row in (options.only or ROWS):
                note(f"Measuring {row}")
                # Rows import models, which must wait until the rig has set Django up.
                for result in import_module(f"benchmarks.rows.{row}").measure(rig):
                    print(result, flush=True)
                    missed |= not result.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
