"""Checked rows, kept on disk until the whole file has passed."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

from .reading import Record

# Small enough that saving one batch keeps a signature waiting for milliseconds only.
BATCH = 500


def batches(records: Iterable[Record]) -> Iterator[list[Record]]:
    remaining = iter(records)
    while batch := list(islice(remaining, BATCH)):
        yield batch


@contextmanager
def spooled(records: Iterable[Record]) -> Iterator[Iterator[list[Record]]]:
    """Read all the records, then give them back a batch at a time."""
    with tempfile.TemporaryFile() as file:
        count = 0
        for batch in batches(records):
            pickle.dump(batch, file)
            count += 1
        file.seek(0)
        yield (pickle.load(file) for _ in range(count))
