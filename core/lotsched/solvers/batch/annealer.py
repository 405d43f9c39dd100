"""One thread's search of one model: cooling runs of the kernel, in slices short enough to stop between."""

import math
from collections.abc import Callable
from random import Random

from lotsched.plan import Run
from lotsched.solvers.batch.budget import Budget
from lotsched.solvers.batch.convert import runs_of
from lotsched.solvers.batch.kernels.entry import advance
from lotsched.solvers.batch.kernels.layout import Records
from lotsched.solvers.batch.model import Model

# Temperatures are shares of the model's scale. Lots and sequences set between hot and cool; the rest is tidying.
_HOT, _COOL, _COLD = 0.35, 0.06, 0.002
_COST_SHARE = 0.15
_TIDYING_SHARE = 0.15
_SLICE_SECONDS = 0.03


class Annealer:
    """`after_slice` is called on the searching thread, where it may read the best runs.

    Where a run costs far more than its setup, so does a wrong choice of machine, and the search must begin hotter.
    """

    def __init__(
        self, model: Model, given: Records, seed: int, cost_a_run: float, after_slice: Callable[["Annealer"], None]
    ) -> None:
        self.model, self.moves, self._after_slice = model, 0, after_slice
        self._dice = Random(seed)
        self._hot = min(max(_HOT, _COST_SHARE * cost_a_run / model.scale), 30 * _HOT)
        self._search = model.new_search(self._dice.getrandbits(63), given)
        self._addresses, self._tally = self._search.addresses(), self._search.tally[0]
        self._slice = 200
        self._set_weight(50.0)
        advance(self._addresses.ctypes.data, 0, 0.0, 1.0, False)
        self._first_standing, self._told = self.standing, (math.inf, math.inf)

    @property
    def standing(self) -> tuple[float, float]:
        """The fault and the cost of the best schedule. The cost is short of the real one by a constant."""
        return float(self._tally["best_fault"]), float(self._tally["best_cost"])

    @property
    def has_improved(self) -> bool:
        return self.standing < self._first_standing

    @property
    def has_fault(self) -> bool:
        return self.standing[0] > 0

    @property
    def began_sound(self) -> bool:
        return self._first_standing[0] == 0

    def has_news(self) -> bool:
        """Whether the best schedule is better than when this was last asked."""
        told, self._told = self._told, self.standing
        return self._told < told

    def best_runs(self) -> list[Run]:
        return runs_of(self.model, self._search.best[: self._tally["best_top"]])

    def anneal(self, budget: Budget) -> None:
        """One cooling of the whole schedule, as slow as the budget allows."""
        self._focus(-math.inf, math.inf)
        self._cool(budget, budget.moves, self._hot)

    def anneal_and_reheat(self, budget: Budget) -> None:
        self._focus(-math.inf, math.inf)
        self._cool(budget, 0.2 * budget.moves, self._between(0.35, 1.0) * self._hot)
        self.reheat(budget)

    def reheat(self, budget: Budget) -> None:
        """Melts and cools one stretch of time after another, and keeps what comes out better.

        The flaws of a long schedule lie far apart, so a new try at all of it would cure some and add others.
        """
        best = self._search.best[: self._tally["best_top"]]
        middles = sorted((best["start"] + best["end"])[best["alive"] & ~best["pinned"]] / 2)
        edges = [-math.inf, *middles, math.inf]
        while not budget.spent:
            count = round(self._between(10, 50) * len(self.model.machines) ** 0.3)
            if count > 0.7 * len(middles):
                self._focus(-math.inf, math.inf)
                self._set_weight(self._between(0.03, 30))
                moves, hot = (len(middles) + 3) * self._between(200, 900), self._between(0.23 * _HOT, 0.9 * self._hot)
            else:
                first = self._dice.randrange(-count // 3, len(middles) - 2 * count // 3)
                self._focus(edges[max(0, first)], edges[min(first + count, len(edges) - 1)])
                moves, hot = count * self._between(600, 4000), self._between(0.4 * _HOT, 1.3 * self._hot)
            # The scale is only an average, and some decisions weigh far more or less.
            self._cool(budget, moves, hot * (self._between(0.2, 20) if self._dice.random() < 0.12 else 1.0))

    def _between(self, least: float, most: float) -> float:
        return least * math.exp(self._dice.random() * math.log(most / least))

    def _focus(self, first: float, last: float) -> None:
        self._tally["focus_from"], self._tally["focus_until"] = first, last

    def _set_weight(self, decisions: float) -> None:
        """Prices a fault as long as a typical run at so many typical decisions."""
        self._tally["weight"] = decisions * self.model.scale / self.model.run_hours

    def _cool(self, budget: Budget, moves: float, hot: float) -> None:
        job, moves = budget.job, math.ceil(min(moves, budget.moves))
        began, done, progress = job.seconds, 0, 0.0
        span, from_best = max(budget.until - began, 1e-9), True
        if job.max_moves is not None:
            self._slice = int(2e7 / (2000 + self._tally["top"]))
        seconds_a_move, run_bonus = 0.0, self._between(2.2, 4.2)
        while progress < 1 and not budget.halted:
            # A slice ends where tidying begins, since the pace of cooling changes there.
            pace = max((1 - progress) / (moves - done), seconds_a_move / span)
            stage_ends = 1.0 if progress >= 1 - _TIDYING_SHARE else 1 - _TIDYING_SHARE
            self._tally["run_bonus"] = run_bonus if stage_ends < 1 else 0.0
            count = min(self._slice, moves - done, math.ceil((stage_ends - progress) / pace))
            first, last = _temperature(hot, progress), _temperature(hot, progress + count * pace)
            before = job.seconds
            advance(
                self._addresses.ctypes.data, count, first * self.model.scale, (last / first) ** (1 / count), from_best
            )
            done, from_best = done + count, False
            progress = max(done / moves, (job.seconds - began) / span)
            if job.max_moves is None:
                seconds_a_move = max(job.seconds - before, 1e-6) / count
                self._slice = max(20, min(2 * self._slice, int(_SLICE_SECONDS / seconds_a_move)))
            self._after_slice(self)
        budget.moves -= done
        self.moves += done


def _temperature(hot: float, progress: float) -> float:
    cool = _COOL * math.sqrt(hot / _HOT) if hot > _HOT else min(_COOL, hot / 3)
    if progress < 1 - _TIDYING_SHARE:
        return float(hot * (cool / hot) ** (progress / (1 - _TIDYING_SHARE)))
    return float(_COLD * (cool / _COLD) ** (max(0.0, 1 - progress) / _TIDYING_SHARE))
