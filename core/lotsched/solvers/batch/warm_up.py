"""Where the compiled kernels are kept, and compiling them ahead of the first solve."""

import hashlib
import os
import platform
import sys
import tempfile
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from threading import Thread

from platformdirs import user_cache_path

from lotsched.solvers.job import Job
from lotsched.version import VERSION

_READY = "ready"


@cache
def cache_folder() -> Path:
    """A folder of its own for each state of the kernels' sources, since numba sees no change in another file."""
    digest = hashlib.sha256(f"{VERSION} {sys.version} {platform.machine()} {__file__}".encode())
    with suppress(metadata.PackageNotFoundError):
        digest.update(metadata.version("numba").encode())
    for source in sorted(Path(__file__).with_name("kernels").glob("*.py")):
        digest.update(source.read_bytes())
    home = Path(os.environ.get("LOTSCHED_CACHE") or user_cache_path("LotSched", appauthor=False))
    folder = home / "kernels" / digest.hexdigest()[:16]
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        return folder
    # Cached code is run, so the stand-in must be private, not a name in a shared folder.
    return Path(tempfile.mkdtemp(prefix="lotsched-"))


def kernels_ready() -> bool:
    """Whether a solve will find its kernels compiled."""
    return (cache_folder() / _READY).exists()


def warm_up() -> None:
    """Compiles every kernel into the user's cache folder, or loads it from there."""
    import lotsched.solvers.batch.kernels.entry  # noqa: F401

    (cache_folder() / _READY).touch()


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
