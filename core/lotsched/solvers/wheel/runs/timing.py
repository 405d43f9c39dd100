"""The cheapest times for an order in which products may run several times (after Dobson, 1987, and Zipkin, 1991).

Each lot lasts until the product's next lot can be used, so its run takes t = ρ × that cover. Covers are sums of runs
and gaps, which makes t, the cycle T and the stock value linear in the gaps u. A cycle costs A + u'Qu, and the cost per
hour is least where u'Qu − λT is, for λ that cost itself (Dinkelbach's iteration).
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.line import Flags, Line
from lotsched.solvers.wheel.runs.quadratic import Program, interior_point, pivoted
from lotsched.solvers.wheel.turn import SHORTEST_RUN, Wheel, next_runs, rides_of

# The quick method prices a broken limit instead of forbidding it, so it aims this share inside each limit.
_QUICK_MARGIN = 1e-4
_GIVE = 1e-7
_EXACT_MARGIN = 1e-8

# Limits as `rows @ gaps ≤ limits`, in shares of each limit.
_Rows = tuple[Floats, Floats]


class Guess(NamedTuple):
    """Roughly what the wheel will come to."""

    cycle: float
    cost_per_hour: float


class Timing:
    """For a line under full load, and an order that keeps carriers last."""

    def __init__(self, line: Line, order: Indices, stopped: Callable[[], bool]) -> None:
        self.line, self.order, self._stopped = line, order, stopped
        self.least = line.least_gaps(order)
        size = len(order)
        self._places = places = np.arange(size)
        self._ride = ride = rides_of(line, order)
        following = next_runs(np.concatenate([order, order]), order, places + 1)
        wraps, following = (following >= size)[:, None], following % size
        # Row k marks the gaps, and the runs, that lie before lot k can be used.
        self._gaps_before = gaps = (places <= ride[:, None]).view(np.int8)
        self._runs_before = runs = (places < (ride + line.waits_for_end[order])[:, None]).view(np.int8)
        share = line.share[order][:, None]
        by_runs = share * (runs - runs[following] - wraps)
        by_runs.flat[:: size + 1] += 1
        self._hours_by_gaps: Floats = np.linalg.solve(by_runs, share * (gaps[following] - gaps + wraps))

    def _wheel(self, gaps: Floats) -> Wheel:
        return Wheel(self.line, self.order, np.maximum(self._hours_by_gaps @ gaps, 1e-12), gaps, self._hours_by_gaps)

    def quick(self, guess: Guess, has_spare: Flags, dearest: float = math.inf) -> Wheel | None:
        """Nearly the best times, given a guess of which gaps have spare time. The wheel may have a `breach`.

        Limits on lots and stock are ignored at first. None if even so the cost per hour is over `dearest`.
        """
        unit, square, linear = self._objective(guess)
        size = len(self.order)
        give, cycle_rows = _GIVE * size**2, self._cycle_rows(_QUICK_MARGIN)
        spare = pivoted(self._program(unit, square, linear, cycle_rows), give, has_spare, self._stopped)
        if spare is not None:
            wheel = self._with_spare(spare * unit)
            if not wheel.breach:
                return wheel
            if wheel.cost_per_hour > dearest:
                return None
        program = self._program(unit, square, linear, cycle_rows + self._lot_and_stock_rows(unit, _QUICK_MARGIN))
        spare = interior_point(program, give, 1e-5, self._stopped)
        return None if spare is None else self._with_spare(np.where(spare > 1e-4, spare * unit, 0.0))

    def exact(self, guess: Guess) -> Wheel | None:
        """The best times that keep every limit, if there are any."""
        if self._stopped():
            return None
        unit, square, linear = self._objective(guess)
        rows = self._cycle_rows(_EXACT_MARGIN) + self._lot_and_stock_rows(unit, _EXACT_MARGIN)
        spare = interior_point(self._program(unit, square, linear, rows), 1e-15, 1e-11, self._stopped)
        wheel = None if spare is None else self._with_spare(np.where(spare > 1e-9, spare * unit, 0.0))
        return None if wheel is None or wheel.breach else wheel

    def _program(self, unit: float, square: Floats, linear: Floats, parts: list[_Rows]) -> Program:
        size = len(self.order)
        rows, limits = map(np.concatenate, zip((np.empty((0, size)), np.empty(0)), *parts, strict=True))
        return Program(square, linear, rows * (unit * size), (limits - rows @ self.least) * size)

    def _with_spare(self, spare: Floats) -> Wheel:
        if (fixed := self.line.fixed_cycle) and spare.any():
            spare *= max(0.0, fixed * (1 - self.line.load) - float(self.least.sum())) / spare.sum()
        return self._wheel(self.least + spare)

    def _objective(self, guess: Guess) -> tuple[float, Floats, Floats]:
        """A unit of spare time; and 2Q and the slope of u'Qu − λT at the least gaps, in hundredths of the cost."""
        line, size, free = self.line, len(self.order), 1 - self.line.load
        unit, cost = guess.cycle * free / size, max(guess.cost_per_hour - line.standing_cost, 1e-30)
        weighted = self._hours_by_gaps * (np.sqrt(2 * line.holding_slope) / line.share)[self.order][:, None]
        square = weighted.T @ weighted
        if line.settings.cycle == "shortest":
            return unit, 1e-3 * square / (square.max() or 1) + 1e-6 * np.eye(size), np.full(size, 100 / size)
        linear = square @ self.least - cost / free
        if len(line.passengers):
            linear += self._waiting_slope(guess.cycle)
        scale = 100 * unit / (cost * guess.cycle)
        square *= unit * scale
        # Of equally cheap times, this prefers even gaps.
        square.flat[:: size + 1] += 1e-6 * square.trace() / size + 1e-9
        return unit, square, linear * scale

    def _waiting_slope(self, cycle: float) -> Floats:
        """How the cost of lots that wait for their carrier grows with each gap, taking those lots as equal."""
        line, order, free = self.line, self.order, 1 - self.line.load
        waiting = np.flatnonzero(self._ride != self._places)
        until_end = self._places <= waiting[:, None]
        waits = self._gaps_before[waiting] - until_end + (self._runs_before[waiting] - until_end) @ self._hours_by_gaps
        per_gap = (line.holding * line.demand / np.bincount(order))[order[waiting]] @ waits
        gaps = self.least + max(0.0, cycle * free - float(self.least.sum())) / len(order)
        return np.asarray(cycle * per_gap + float(per_gap @ gaps) / free)

    def _cycle_rows(self, margin: float) -> list[_Rows]:
        line = self.line
        if not (longest := line.fixed_cycle or line.settings.max_cycle_hours):
            return []
        cycle = np.full((1, len(self.order)), 1 / (1 - line.load) / longest)
        return [(cycle, np.ones(1)), (-cycle, -np.ones(1))] if line.fixed_cycle else [(cycle, np.full(1, 1 - margin))]

    def _lot_and_stock_rows(self, unit: float, margin: float) -> list[_Rows]:
        line, order, hours = self.line, self.order, self._hours_by_gaps
        least, most = (line.min_lot / line.rate)[order], (line.max_lot / line.rate)[order]
        inside = np.where(least * (1 + 4 * margin) < most, margin, 0.0)
        floored, capped = (least > 0) | (hours @ self.least < SHORTEST_RUN), most < math.inf
        least = np.where(least > 0, least, 1e-3 * unit * line.share[order] + 2 * SHORTEST_RUN)
        parts = [(-hours[floored] / least[floored, None], -1 - inside[floored])]
        parts.append((hours[capped] / most[capped, None], 1 - inside[capped]))
        if (cap := line.settings.max_stock_value) and line.value.any():
            values, base = self._value_rows()
            parts.append((values / cap, np.full(len(order), 1 - margin - base / cap)))
        return parts

    def _value_rows(self) -> tuple[Floats, float]:
        """The value of all stock as each run ends is `rows @ gaps + base`."""
        line, hours = self.line, self._hours_by_gaps
        first = np.unique(self.order, return_index=True)[1]
        drain = line.value * line.demand
        opening = drain @ self._gaps_before[first] + drain @ self._runs_before[first] @ hours
        gains = (line.value * line.rate)[self.order][:, None] * hours - drain.sum() * (hours + np.eye(len(hours)))
        return opening + np.cumsum(gains, axis=0), line.safety_value + float(drain @ line.travel)
