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
_MOVES_A_PAIR_OF_RUNS = 0.35
_HEAT = 0.01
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
        wanted = promising_counts(self._line, once.order, once.cycle)
        wanted.sort(key=lambda counts: self._merit(counts.ideal.cost_per_hour, int(counts.counts.sum())))
        before = math.inf
        while not self._is_over:
            field = self._first_field(wanted, once.order, self._budget.part(0.25))
            for rounds_left in range(_ROUNDS, 0, -1):
                share, effort = self._budget.part(1 / rounds_left), 2 ** (_ROUNDS - rounds_left)
                field = [self._annealed(e, effort, share.part(1 / (len(field) - i))) for i, e in enumerate(field)]
                field = sorted(field, key=lambda entry: entry.merit)[: (len(field) + 1) // 2]
            if not self._best_merit < before * (1 - _CLOSE_ENOUGH / 3):
                break
            before = self._best_merit
        self._finish()

    @property
    def _is_over(self) -> bool:
        return self._budget.is_spent or bool(self.best and self.best.cost_per_hour <= self._bound * (1 + _CLOSE_ENOUGH))

    def _merit(self, cost: float, runs: int, breach: float = 0.0) -> float:
        return (cost + 1e-30) * (1 + _PRICE_OF_RUNS * runs / self._line.size) * (1 + _PRICE_OF_BREACH * breach)

    def _first_field(self, wanted: list[Counts], once_order: Indices, budget: Budget) -> list[_Entry]:
        line, field = self._line, list[_Entry]()
        is_free = line.settings.sequence == "best" and not len(line.passengers)
        for counts in wanted:
            if self._merit(counts.ideal.cost_per_hour, int(counts.counts.sum())) > self._best_merit * 1.002 and field:
                break
            if not (budget if field else self._budget).take_move():
                break
            order = once_order
            if is_free and not line.setups.depend_on_order:
                order = np.lexsort((budget.random.random(line.size), -counts.counts))
            orders = [in_passes(line, counts, order, budget.random)]
            orders += [by_phases(line, counts, budget.random)] if is_free else []
            entries = [self._timed(order, counts.ideal, np.ones(len(order), dtype=bool)) for order in orders]
            if entry := min(filter(None, entries), key=lambda entry: entry.merit, default=None):
                # Evenly spaced runs are within reach, more or less, so part of the way there is granted in advance.
                field.append(
                    entry._replace(
                        merit=entry.merit * (counts.ideal.cost_per_hour / (entry.wheel.cost_per_hour + 1e-30)) ** _HOPE
                    )
                )
        return sorted(field, key=lambda entry: entry.merit)[:_FIELD]

    def _timed(self, order: Indices, guess: Guess, has_spare: Flags) -> _Entry | None:
        if not self._line.keeps_carriers_last(order):
            return None
        timing = Timing(self._line, order)
        wheel = timing.quick(guess, has_spare)
        if wheel is None:
            wheel = timing.exact(guess, lambda: self._budget.out_of_time)
        if wheel is None:
            return None
        entry = _Entry(self._merit(wheel.cost_per_hour, len(order), wheel.breach), wheel)
        if not self.closest or wheel.breach < self.closest.breach:
            self.closest = wheel
        if entry.merit < self._best_merit and wheel.breach < 1e-3:
            self._keep(timing.exact(guess, lambda: self._budget.out_of_time) if wheel.breach else wheel)
        return entry

    def _keep(self, wheel: Wheel | None) -> None:
        if (
            wheel
            and not wheel.breach
            and (merit := self._merit(wheel.cost_per_hour, len(wheel.order))) < self._best_merit
        ):
            self.best, self._best_merit = wheel, merit
            self._on_better(wheel)

    def _annealed(self, start: _Entry, effort: int, budget: Budget) -> _Entry:
        line, wheel, random = self._line, start.wheel, self._random
        best = now = _Entry(self._merit(wheel.cost_per_hour, len(wheel.order), wheel.breach), wheel)
        moves = effort * _MOVES_A_PAIR_OF_RUNS * len(wheel.order) ** 2 + 10
        has_spare, move = wheel.gaps > line.least_gaps(wheel.order), 0
        while move < moves and not self._is_over and budget.take_move():
            move += 1
            heat = _HEAT / len(wheel.order) * (1 - max(move / moves, budget.used)) ** 2
            ceiling = now.merit * (1 - heat * math.log(1 - random.random()))
            order, sources = changed_order(now.wheel, random)
            if not self._is_hopeful(order, now.wheel, ceiling):
                continue
            trial = self._timed(order, Guess(now.wheel.cycle, now.wheel.cost_per_hour), has_spare[sources])
            if trial and trial.merit <= ceiling:
                now, has_spare = trial, trial.wheel.gaps > line.least_gaps(order)
                best = now if now.merit < best.merit else best
        return best

    def _is_hopeful(self, order: Indices, now: Wheel, ceiling: float) -> bool:
        """Rules out what needs no timing."""
        line, counts = self._line, np.bincount(order, minlength=self._line.size)
        if len(order) > MOST_RUNS or not counts.all() or order.tobytes() == now.order.tobytes():
            return False
        if (line.fixed_runs * (counts - line.fixed_runs)).any():
            return False
        hours, cost = line.setups_around(order)
        ideal = ideal_of(line, counts, float(hours.sum() + line.idle @ counts), cost)
        return self._merit(ideal.cost_per_hour, len(order)) <= ceiling

    def _finish(self) -> None:
        """Takes the best wheel right up to its limits."""
        for _ in range(2):
            if self.best and not self._budget.job.stopped:
                guess = Guess(self.best.cycle, self.best.cost_per_hour)
                self._keep(Timing(self._line, self.best.order).exact(guess, lambda: self._budget.job.stopped))
