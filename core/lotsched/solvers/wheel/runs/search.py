"""Searches for the cheapest wheel: many first orders, then rounds of annealing in which the worse half drops out."""

import math
from collections.abc import Callable
from random import Random
from typing import NamedTuple

import numpy as np

from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.budget import Budget
from lotsched.solvers.wheel.line import Flags, Line
from lotsched.solvers.wheel.runs.counts import MOST_RUNS, Counts, ideal_of, promising_counts
from lotsched.solvers.wheel.runs.moves import changed_order
from lotsched.solvers.wheel.runs.spread import by_phases, in_passes
from lotsched.solvers.wheel.runs.timing import Guess, Timing
from lotsched.solvers.wheel.turn import Wheel

# One more run of every product has to save this share of the cost, so that the simpler wheel wins a near tie.
_PRICE_OF_RUNS = 2e-4
_PRICE_OF_BREACH = 5.0
_CLOSE_ENOUGH = 3e-4
_FIELD = 12
_ROUNDS = 4
_RUNS_TIMED_IN_A_BLINK = 200
_MOVES_A_RUN_AND_PRODUCT = 0.5
# The share of one run's cost by which a move may worsen the wheel at first. Changeovers make for far larger steps.
_HEAT, _CHANGEOVER_HEAT = 0.01, 0.04
# A first order is ranked as if annealing would take it this share of the way to evenly spaced runs.
_HOPE = 0.6


class _Entry(NamedTuple):
    merit: float
    wheel: Wheel


class RunsSearch:
    """`best` is the best wheel so far that keeps every limit, and `closest` breaks them least.

    The line must be under full load.
    """

    def __init__(self, line: Line, bound: float, budget: Budget, on_better: Callable[[Wheel], None]) -> None:
        self.best: Wheel | None = None
        self.closest: Wheel | None = None
        self._line, self._bound, self._budget, self._on_better = line, bound, budget, on_better
        self._random = Random(int(budget.random.integers(2**32)))
        self._best_merit = math.inf

    def run(self, once: Wheel) -> None:
        """Starts afresh for as long as that still gains something."""
        wanted = promising_counts(self._line, once.order, once.cycle)
        wanted.sort(key=self._ideal_merit)
        before = math.inf
        while True:
            field = self._first_field(wanted, once.order, self._budget.part(0.25))
            for rounds_left in range(_ROUNDS, 0, -1):
                share, effort = self._budget.part(1 / rounds_left), 2 ** (_ROUNDS - rounds_left)
                field = [self._annealed(e, effort, share.part(1 / (len(field) - i))) for i, e in enumerate(field)]
                field = sorted(field, key=lambda entry: entry.merit)[: (len(field) + 1) // 2]
            if self._is_over or not self._best_merit < before * (1 - _CLOSE_ENOUGH):
                break
            before = self._best_merit
        self._finish()

    @property
    def _is_over(self) -> bool:
        return self._budget.is_spent or bool(self.best and self.best.cost_per_hour <= self._bound * (1 + _CLOSE_ENOUGH))

    def _merit(self, cost: float, runs: int, breach: float = 0.0) -> float:
        return (cost + 1e-30) * (1 + _PRICE_OF_RUNS * runs / self._line.size) * (1 + _PRICE_OF_BREACH * breach)

    def _ideal_merit(self, wanted: Counts) -> float:
        return self._merit(wanted.ideal.cost_per_hour, int(wanted.counts.sum()))

    def _entry(self, wheel: Wheel) -> _Entry:
        return _Entry(self._merit(wheel.cost_per_hour, len(wheel.order), wheel.breach), wheel)

    def _first_field(self, wanted: list[Counts], once_order: Indices, budget: Budget) -> list[_Entry]:
        """Short of time, it tries fewer runs too: they take far less time to weigh, and are nearly as good."""
        field: list[_Entry] = []
        simple_first = sorted(wanted, key=lambda counts: counts.ideal.cost_per_hour * counts.counts.sum() ** 0.01)
        for counts in {id(c): c for pair in zip(simple_first, wanted, strict=True) for c in pair}.values():
            if field and self._ideal_merit(counts) > self._best_merit * 1.002:
                continue
            # Even with no time at all, runs that the planner fixed need a wheel.
            if not budget.take_move() and (self.closest or self._budget.job.stopped):
                break
            if entry := self._first_entry(counts, once_order):
                hope = (counts.ideal.cost_per_hour / (entry.wheel.cost_per_hour + 1e-30)) ** _HOPE
                field.append(entry._replace(merit=entry.merit * hope))
                field = sorted(field, key=lambda entry: entry.merit)[:_FIELD]
        return [self._entry(entry.wheel) for entry in field]

    def _first_entry(self, wanted: Counts, order: Indices) -> _Entry | None:
        line, random = self._line, self._budget.random
        is_free = line.settings.sequence == "best" and not len(line.passengers)
        if is_free and not line.setups.depend_on_order:
            order = np.lexsort((random.random(line.size), -wanted.counts))
        orders = [in_passes(line, wanted, order, random), *([by_phases(line, wanted, random)] if is_free else [])]
        entries = [self._timed(order, wanted.ideal, np.ones(len(order), dtype=bool)) for order in orders]
        return min(filter(None, entries), key=lambda entry: entry.merit, default=None)

    def _timed(self, order: Indices, guess: Guess, has_spare: Flags, dearest: float = math.inf) -> _Entry | None:
        if self._budget.job.stopped or not self._line.keeps_carriers_last(order):
            return None
        timing = Timing(
            self._line, order, lambda: self._budget.out_of_time if self.closest else self._budget.job.stopped
        )
        wheel = timing.quick(guess, has_spare, dearest)
        if wheel is None:
            return None
        entry = self._entry(wheel)
        if not self.closest or wheel.breach < self.closest.breach:
            self.closest = wheel
        if entry.merit < self._best_merit and wheel.breach < 1e-3:
            self._keep(timing.exact(guess) if wheel.breach else wheel)
        return entry

    def _keep(self, wheel: Wheel | None) -> None:
        if wheel and not wheel.breach and (merit := self._entry(wheel).merit) < self._best_merit:
            self.best, self._best_merit = wheel, merit
            self._on_better(wheel)

    def _annealed(self, now: _Entry, effort: int, budget: Budget) -> _Entry:
        line, random, size = self._line, self._random, len(now.wheel.order)
        best, has_spare = now, now.wheel.gaps > line.least_gaps(now.wheel.order)
        moves = int(effort * _MOVES_A_RUN_AND_PRODUCT * size * line.size) + 10
        refused: set[bytes] = set()
        for move in range(moves):
            if self._is_over or not budget.take_move():
                break
            heat = (
                (_CHANGEOVER_HEAT if line.setups.depend_on_order else _HEAT)
                / size
                * (1 - max(move / moves, budget.used)) ** 2
            )
            ceiling = now.merit * (1 - heat * math.log(1 - random.random()))
            order, sources = changed_order(now.wheel, random)
            if order.tobytes() in refused or not self._is_hopeful(order, ceiling):
                continue
            guess, dearest = Guess(now.wheel.cycle, now.wheel.cost_per_hour), ceiling / self._merit(1, len(order))
            trial = self._timed(order, guess, has_spare[sources], dearest)
            if trial and trial.merit <= ceiling:
                now, has_spare, refused = trial, trial.wheel.gaps > line.least_gaps(order), set()
                best = now if now.merit < best.merit else best
            refused.add(order.tobytes())
        return best

    def _is_hopeful(self, order: Indices, ceiling: float) -> bool:
        """Rules out what needs no timing."""
        line, counts = self._line, np.bincount(order, minlength=self._line.size)
        if len(order) > MOST_RUNS or not counts.all() or (line.fixed_runs * (counts - line.fixed_runs)).any():
            return False
        hours, cost = line.setups_around(order)
        ideal = ideal_of(line, counts, float(hours.sum() + line.idle @ counts), cost)
        return self._merit(ideal.cost_per_hour, len(order)) <= ceiling

    def _finish(self) -> None:
        """Times the best wheel once more from its own cost, and takes it right up to its limits."""
        job = self._budget.job
        if not self.best or job.stopped:
            return
        is_quick = len(self.best.order) <= _RUNS_TIMED_IN_A_BLINK
        if job.should_stop() and not is_quick:
            return
        guess = Guess(self.best.cycle, self.best.cost_per_hour)
        timing = Timing(self._line, self.best.order, lambda: job.stopped if is_quick else job.should_stop())
        self._keep(timing.quick(guess, self.best.gaps > timing.least))
        self._keep(timing.exact(guess))
