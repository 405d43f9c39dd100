"""Where the compiled kernels are kept, and compiling them ahead of the first solve."""

import atexit
import hashlib
import os
import platform
import shutil
import sys
import tempfile
import time
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from threading import Thread

from platformdirs import user_cache_path

from lotsched.solvers.job import Job
from lotsched.version import VERSION

_STAMP_LENGTH = 16
_SECONDS_KEPT = 30 * 24 * 3600


@cache
def stamp_of(package: str) -> str:
    """Changes with anything that the compiled code of one of the batch solver's packages depends on."""
    digest = hashlib.sha256(f"{VERSION} {sys.version} {platform.machine()}".encode())
    with suppress(metadata.PackageNotFoundError):
        digest.update(metadata.version("numba").encode())
    for source in sorted(Path(__file__).with_name(package).glob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:_STAMP_LENGTH]


@cache
def cache_folder() -> Path:
    home = Path(os.environ.get("LOTSCHED_CACHE") or user_cache_path("LotSched", appauthor=False))
    folder = home / "kernels" / stamp_of("kernels")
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


def _ready_mark() -> Path:
    return cache_folder() / f"ready-{stamp_of('bounds')}"


def kernels_ready() -> bool:
    """Whether a solve will find its kernels compiled."""
    return _ready_mark().exists()


def warm_up() -> None:
    """Compiles every kernel into the user's cache folder, or loads it from there."""
    import lotsched.solvers.batch.kernels.entry  # noqa: F401
    from lotsched.solvers.batch.bounds import compile_kernels

    compile_kernels()
    with suppress(OSError):
        _ready_mark().touch()


def load_kernels(job: Job) -> bool:
    """Makes the kernels ready, off the job's clock. False means that the planner pressed Stop first.

    The compiler cannot be interrupted, so after Stop it carries on in the background, for the next solve.
    """
    loading = _loading()
    if not loading.done():
        with job.clock_paused("Starting" if kernels_ready() else "Preparing the search. This happens only once."):
            while wait([loading], 0.02).not_done:
                if job.stopped:
                    return False
    if loading.exception():
        _loading.cache_clear()
    loading.result()
    return True


@cache
def _loading() -> Future[None]:
    outcome: Future[None] = Future()

    def load() -> None:
        try:
            warm_up()
        except BaseException as error:
            outcome.set_exception(error)
        else:
            outcome.set_result(None)

    Thread(target=load, name="lotsched-compiler", daemon=True).start()
    return outcome
