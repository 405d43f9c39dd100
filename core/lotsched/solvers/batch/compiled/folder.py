"""Where compiled code is kept. This module does not import numba, which is slow to load."""

import atexit
import hashlib
import os
import platform
import shutil
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from platformdirs import user_cache_path

from lotsched.version import VERSION

_STAMP_LENGTH = 16
# No kernel may import these, so tuning them need not compile anything again.
_NEVER_COMPILED = ("search", "solve.py")
_SECONDS_KEPT = 30 * 24 * 3600


@cache
def source_stamp() -> str:
    """Changes with anything that compiled code depends on. numba itself notices no change in an imported file."""
    bounds_checks = os.environ.get("NUMBA_BOUNDSCHECK", "")
    digest = hashlib.sha256(f"{VERSION} {sys.version} {platform.machine()} {bounds_checks}".encode())
    with suppress(metadata.PackageNotFoundError):
        digest.update(metadata.version("numba").encode())
    solver = Path(__file__).parent.parent
    for source in sorted(solver.rglob("*.py")):
        if source.relative_to(solver).parts[0] not in _NEVER_COMPILED:
            digest.update(source.read_bytes())
    return digest.hexdigest()[:_STAMP_LENGTH]


@cache
def cache_folder() -> Path:
    home = Path(os.environ.get("LOTSCHED_CACHE") or user_cache_path("LotSched", appauthor=False))
    folder = home / "kernels" / source_stamp()
    with suppress(OSError):
        if not folder.exists():
            folder.mkdir(parents=True, exist_ok=True)
            _prune(folder.parent)
        tempfile.TemporaryFile(dir=folder).close()
        return folder
    # Cached code is run, so the stand-in must be private, not a name in a shared folder.
    stand_in = tempfile.mkdtemp(prefix="lotsched-")
    atexit.register(shutil.rmtree, stand_in, ignore_errors=True)
    return Path(stand_in)


def _prune(kernels: Path) -> None:
    """Removes the code of other versions that has long gone unused. Each use touches its mark."""
    for folder in kernels.glob("[0-9a-f]" * _STAMP_LENGTH):
        with suppress(OSError):
            if time.time() - max(path.stat().st_mtime for path in (folder, *folder.iterdir())) > _SECONDS_KEPT:
                shutil.rmtree(folder)
