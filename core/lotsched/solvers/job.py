"""One solve's budget, and its line back to the caller."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Protocol

from lotsched.plan import Plan, Schedule
from lotsched.schedule import Proposal, Result, judge

DEFAULT_TIME_LIMIT = 30.0
_SECONDS_BETWEEN_FIGURES = 0.1
_SECONDS_BETWEEN_SCHEDULES = 0.5


class Stop(Protocol):
    """A `threading.Event` will do."""

    def is_set(self) -> bool: ...


@dataclass(frozen=True)
class Progress:
    """How a solve stands. `result` comes only with a schedule that is better than the last one reported.

    While it is `paused`, as for compiling, the time does not count.
    """

    seconds: float
    note: str = ""
    cost: float | None = None
    lower_bound: float | None = None
    result: Result | None = None
    paused: bool = False


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass
class Job:
    """With `max_moves`, a search counts its moves instead of seconds, so that a seed always gives the same plan."""

    plan: Plan
    time_limit: float = DEFAULT_TIME_LIMIT
    seed: int = 0
    threads: int = field(default_factory=available_cores)
    max_moves: int | None = None
    start: Schedule | None = None
    stop: Stop | None = None
    on_progress: Callable[[Progress], None] | None = None
    is_repair: bool = False  # of `start`
    _began: float = field(default_factory=time.perf_counter, init=False)
    _paused_at: float | None = field(default=None, init=False)
    _next_figures: float = field(default=0.0, init=False)
    _next_schedule: float = field(default=0.0, init=False)

    @property
    def seconds(self) -> float:
        """The time charged so far."""
        return (self._paused_at or time.perf_counter()) - self._began

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.time_limit - self.seconds)

    @property
    def stopped(self) -> bool:
        """The planner pressed Stop."""
        return self.stop is not None and self.stop.is_set()

    def should_stop(self) -> bool:
        return self.stopped or self.seconds >= self.time_limit

    @contextmanager
    def clock_paused(self, note: str) -> Iterator[None]:
        """For work that is not the plan's fault, such as compiling."""
        if self.on_progress:
            self.on_progress(Progress(self.seconds, note, paused=True))
        self._paused_at = paused_at = time.perf_counter()
        try:
            yield
        finally:
            self._began += time.perf_counter() - paused_at
            self._paused_at = None
        self.report()

    def report(self, note: str = "", cost: float | None = None, lower_bound: float | None = None) -> None:
        """Passes on the best figures so far. Call it as often as you like: it drops what comes too fast."""
        if self.on_progress and self.seconds >= self._next_figures:
            self._next_figures = self.seconds + _SECONDS_BETWEEN_FIGURES
            self.on_progress(Progress(self.seconds, note, cost, lower_bound))

    @property
    def wants_schedule(self) -> bool:
        """Whether someone is listening, and it is time to `offer` a better schedule."""
        return self.on_progress is not None and self.seconds >= self._next_schedule

    def offer(self, proposal: Proposal, note: str = "") -> None:
        """Audits a better schedule and passes it on."""
        if self.on_progress is None:
            return
        began = self.seconds
        result = judge(self.plan, proposal, began)
        cost = result.cost if result.keeps_rules else None
        self.on_progress(Progress(began, note, cost, result.lower_bound, result))
        # Showing schedules may take a twentieth of the time at most.
        self._next_schedule = self.seconds + max(_SECONDS_BETWEEN_SCHEDULES, 20 * (self.seconds - began))
