"""Tells whether another program has written a file."""

from pathlib import Path
from typing import NamedTuple


class Stamp(NamedTuple):
    changed_at: int
    size: int


def stamp_of(path: Path) -> Stamp | None:
    """None if the file is not there."""
    try:
        status = path.stat()
    except OSError:
        return None
    return Stamp(status.st_mtime_ns, status.st_size)
