"""The key that a portal makes for itself when SECRET_KEY is not set."""

import secrets
import time
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile

FILE_NAME = "secret-key"


def stored(home: Path) -> str:
    """The key kept in `home`, made on first use."""
    path = home / FILE_NAME
    if not path.exists():
        draft = _draft(home, secrets.token_urlsafe(48))
        # Of several processes that start together, one links its draft and all read that one.
        with suppress(FileExistsError):
            path.hardlink_to(draft)
        draft.unlink()
    return path.read_text().strip()


def replace(home: Path, key: str) -> None:
    """The old key stays beside the new, in case another database still needs it."""
    _draft(home, stored(home)).rename(home / f"{FILE_NAME}.replaced-{time.time_ns()}")
    _draft(home, key).replace(home / FILE_NAME)


def _draft(home: Path, key: str) -> Path:
    """A whole file that only its owner can read."""
    with NamedTemporaryFile("w", dir=home, prefix=f".{FILE_NAME}-", delete=False) as draft:
        draft.write(f"{key}\n")
    return Path(draft.name)
