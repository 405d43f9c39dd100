"""One line on a terminal that shows how a long solve stands."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

from lotsched.plan.wording import figure
from lotsched.solvers.job import Progress

_QUIET_SECONDS = 0.5


@contextmanager
def progress_line(stream: TextIO) -> Iterator[Callable[[Progress], None] | None]:
    """Gives nothing where the stream is a file or a pipe."""
    if not stream.isatty():
        yield None
        return
    width = shutil.get_terminal_size().columns - 1

    def show(progress: Progress) -> None:
        if progress.seconds >= _QUIET_SECONDS or progress.paused:
            print(f"\r{_describe(progress):{width}.{width}}", end="", file=stream, flush=True)

    try:
        yield show
    finally:
        print(f"\r{'':{width}}\r", end="", file=stream, flush=True)


def _describe(progress: Progress) -> str:
    parts = [f"{progress.seconds:5.1f} s"]
    if progress.cost is not None:
        parts.append(f"cost {figure(progress.cost)}")
    if progress.lower_bound:
        parts.append(f"none can be under {figure(progress.lower_bound)}")
    return "   ".join([*parts, progress.note])
