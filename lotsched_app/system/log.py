"""The file that unexpected errors are written to."""

import sys
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from lotsched.version import VERSION
from lotsched_app.system.folders import data_folder

_LARGEST_LOG = 1 << 20


def log_path() -> Path:
    return data_folder() / "errors.log"


def log(text: str) -> None:
    """A full log makes way for a new one, so that at most two are kept."""
    path = log_path()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LARGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} LotSched {VERSION} on {sys.platform}\n{text}\n")
