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
from lotsched.solvers.wheel.runs.quadratic import interior_point, pivoted
from lotsched.solvers.wheel.turn import SHORTEST_RUN, Wheel, next_runs, rides_of

# The quick method prices a broken limit instead of forbidding it, so it aims this share inside each limit.
_QUICK_MARGIN = 1e-4
_STIFFNESS = 300.0
_EXACT_MARGIN = 1e-8


class Guess(NamedTuple):
    """Roughly what the wheel will come to."""

    cycle: float
    cost_per_hour: float


class Timing:
    """For a line under full load, and an order that keeps carriers last."""

    def __init__(self, line: Line, order: Indices) -> None:
        self.line, self.order = line, order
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

    def wheel(self, gaps: Floats) -> Wheel:
        return Wheel(self.line, self.order, np.maximum(self._hours_by_gaps @ gaps, 1e-12), gaps)

    def quick(self, guess: Guess, has_spare: Flags) -> Wheel | None:
        """Nearly the best times, given a guess of which gaps have spare time. The wheel may have a `breach`."""
        unit, square, linear = self._objective(guess)
        rows, limits = self._limits(unit, _QUICK_MARGIN)
        # The objective counts hundredths of the cost.
        spare = pivoted(square, linear, 10 * _STIFFNESS * rows, 10 * _STIFFNESS * limits, has_spare)
        return None if spare is None else self._with_spare(spare * unit)

    def exact(self, guess: Guess, stopped: Callable[[], bool]) -> Wheel | None:
        """The best times that keep every limit, if there are any."""
        unit, square, linear = self._objective(guess)
        rows, limits = self._limits(unit, _EXACT_MARGIN)
        sizes = np.abs(rows).max(axis=1) + 1e-300
        spare = interior_point(square, linear, rows / sizes[:, None], limits / sizes, stopped)
        return None if spare is None else self._with_spare(np.where(spare > 1e-9, spare * unit, 0.0))

    def _with_spare(self, spare: Floats) -> Wheel:
        if (fixed := self.line.fixed_cycle) and spare.any():
            spare *= max(0.0, fixed * (1 - self.line.load) - float(self.least.sum())) / spare.sum()
        return self.wheel(self.least + spare)

    def _objective(self, guess: Guess) -> tuple[float, Floats, Floats]:
        """A unit of spare time, and in that unit 2Q and the slope of u'Qu − λT at the least gaps."""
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

    def _limits(self, unit: float, margin: float) -> tuple[Floats, Floats]:
        """As `rows @ spare ≤ limits`, in shares of each limit, and a margin inside it where there is room for one."""
        line, order, settings, hours = self.line, self.order, self.line.settings, self._hours_by_gaps
        parts = [(np.empty((0, len(order))), np.empty(0))]
        if line.has_lot_limits or len(line.passengers) or not self.least.all():
            least, most = (line.min_lot / line.rate)[order], (line.max_lot / line.rate)[order]
            inside = np.where(least * (1 + 4 * margin) < most, margin, 0.0)
            floored, capped = (least > 0) | (hours @ self.least < SHORTEST_RUN), most < math.inf
            least = np.maximum(least, 1e-3 * unit * line.share[order] + 2 * SHORTEST_RUN)
            parts.append((-hours[floored] / least[floored, None], -1 - inside[floored]))
            parts.append((hours[capped] / most[capped, None], 1 - inside[capped]))
        if longest := line.fixed_cycle or settings.max_cycle_hours:
            cycle = np.full((1, len(order)), 1 / (1 - line.load) / longest)
            parts.append((cycle, np.array([1.0 if line.fixed_cycle else 1 - margin])))
            if line.fixed_cycle:
                parts.append((-cycle, np.array([-1.0])))
        if (cap := settings.max_stock_value) and line.value.any():
            values, base = self._value_rows()
            parts.append((values / cap, np.full(len(order), 1 - margin - base / cap)))
        rows, limits = (np.concatenate(column) for column in zip(*parts, strict=True))
        return rows * unit, limits - rows @ self.least

    def _value_rows(self) -> tuple[Floats, float]:
        """The value of all stock as each run ends is `rows @ gaps + base`."""
        line, hours = self.line, self._hours_by_gaps
        first = np.unique(self.order, return_index=True)[1]
        drain = line.value * line.demand
        opening = drain @ self._gaps_before[first] + drain @ self._runs_before[first] @ hours
        gains = (line.value * line.rate)[self.order][:, None] * hours - drain.sum() * (hours + np.eye(len(hours)))
        return opening + np.cumsum(gains, axis=0), line.safety_value + float(drain @ line.travel)
