"""Secrets that the service makes for itself and keeps in the data directory."""

import os
import tempfile
from contextlib import suppress
from pathlib import Path


def read_secret(path: Path) -> str | None:
    try:
        return path.read_text().strip()
    except FileNotFoundError:
        return None


def ensure_secret(path: Path, fresh: str) -> str:
    """Return the secret at `path`, after putting `fresh` there with mode 0600 if there is none."""
    if not path.exists():
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(f"{fresh}\n")
            draft.flush()
            os.fsync(draft.fileno())
            # A link appears whole or not at all, so processes that start together agree on one secret.
            with suppress(FileExistsError):
                path.hardlink_to(draft.name)
    return path.read_text().strip()
