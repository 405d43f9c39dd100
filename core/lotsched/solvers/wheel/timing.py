"""The cheapest times for an order in which products may run several times (after Dobson, 1987, and Zipkin, 1991).

Each lot lasts until the product's next lot can be used, so its run takes t = ρ × that cover. Covers are sums of runs
and gaps, which makes t, the cycle T and the stock value linear in the gaps u. A cycle costs A + u'Qu, and the cost per
hour is least where u'Qu − λT is, for λ that cost itself (Dinkelbach's iteration).
"""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.line import Flags, Line
from lotsched.solvers.wheel.once import least_gaps
from lotsched.solvers.wheel.quadratic import active_set, interior_point
from lotsched.solvers.wheel.turn import Wheel, next_runs, rides_of

# Runs are kept this long at least, since the audit cannot tell shorter ones from none.
_SHORTEST_RUN = 1e-5
_MARGIN = 1e-7


def timed_wheel(line: Line, order: Indices, gaps: Floats) -> Wheel:
    return Timing(line, order).wheel(gaps)


class Timing:
    """For a line under full load, and an order that keeps carriers last."""

    def __init__(self, line: Line, order: Indices) -> None:
        self.line, self.order = line, order
        self.least = least_gaps(line, order)
        size = len(order)
        self._positions = positions = np.arange(size)
        self._ride = ride = rides_of(line, order)
        following = next_runs(np.concatenate([order, order]), order, positions + 1)
        wraps, following = (following >= size)[:, None], following % size
        # Row k marks the gaps, and the runs, that lie before lot k can be used.
        self._gaps_before = (positions <= ride[:, None]).astype(np.float64)
        self._runs_before = (positions < (ride + line.waits_for_end[order])[:, None]).astype(np.float64)
        share = line.share[order][:, None]
        by_gaps = share * (self._gaps_before[following] - self._gaps_before + wraps)
        by_runs = share * (self._runs_before[following] - self._runs_before + wraps)
        self.hours_by_gaps: Floats = np.linalg.solve(np.eye(size) - by_runs, by_gaps)

    def wheel(self, gaps: Floats) -> Wheel:
        return Wheel(self.line, self.order, np.maximum(self.hours_by_gaps @ gaps, 1e-12), gaps)

    @cached_property
    def _square(self) -> Floats:
        """2Q. A lot is held for half its cover, less half its run if it can be used as it is made, or else plus."""
        line = self.line
        held_whole = line.waits_for_end | (line.carrier != np.arange(line.size))
        weights = line.holding * line.rate * (1 / line.share + np.where(held_whole, 1, -1))
        square = (self.hours_by_gaps.T * weights[self.order]) @ self.hours_by_gaps
        # Of equally cheap times, this prefers even gaps.
        square[self._positions, self._positions] += 1e-7 * square.trace() / len(square) + 1e-30
        return np.asarray(square)

    def _linear(self, near: Wheel) -> Floats:
        """The slope of a cycle's cost at the least gaps, less λT, with λ and the lots that wait taken from `near`."""
        line, order = self.line, self.order
        fixed_cost = line.safety_cost + float((line.holding * line.demand) @ line.travel)
        linear = self._square @ self.least - (near.cost_per_hour - fixed_cost) / (1 - line.load)
        if len(line.passengers):
            waiting = np.flatnonzero(self._ride != self._positions)
            until_end = self._positions <= waiting[:, None]
            waits = (
                self._gaps_before[waiting] - until_end + (self._runs_before[waiting] - until_end) @ self.hours_by_gaps
            )
            weights = (line.holding * line.demand / np.bincount(order))[order[waiting]]
            linear += near.cycle * weights @ waits + float(weights @ waits @ self._scaled_gaps(near)) / (1 - line.load)
        return np.asarray(linear)

    def _scaled_gaps(self, near: Wheel) -> Floats:
        return self.least + max(0.0, near.cycle * (1 - self.line.load) - float(self.least.sum())) / len(self.least)

    def unlimited(self, near: Wheel, spare_before: Flags) -> Wheel:
        """Quick: the best times if there were no limits, given a like wheel and a guess of where spare time goes."""
        if self.line.settings.cycle == "shortest":
            return self.wheel(self.least)
        spare = active_set(self._square, self._linear(near), spare_before)
        return self.wheel(self.least + spare)

    def limited(self, near: Wheel, stopped: Callable[[], bool]) -> Wheel | None:
        """The best times that keep every limit, if there are any."""
        line = self.line
        unit = near.cycle * (1 - line.load) / len(self.order)
        rows, limits = self.limit_rows()
        limits = (limits - rows @ self.least) / unit
        sizes = np.abs(rows).max(axis=1) + 1e-300
        if line.settings.cycle == "shortest":
            square, linear = 1e-4 * self._square / self._square.max(), np.ones(len(self.order))
        else:
            scale = max(near.cost_per_hour, 1e-12) / (1 - line.load) / 100
            square, linear = self._square * unit / scale, self._linear(near) / scale
        spare = interior_point(square, linear, rows / sizes[:, None], limits / sizes, stopped)
        if spare is None:
            return None
        spare = np.where(spare > 1e-8, spare * unit, 0.0)
        if line.fixed_cycle and spare.any():
            spare *= max(0.0, line.fixed_cycle * (1 - line.load) - float(self.least.sum())) / spare.sum()
        return self.wheel(self.least + spare)

    def limit_rows(self) -> tuple[Floats, Floats]:
        """The limits as `rows @ gaps ≤ limits`, each a hair inside so that rounding cannot break it."""
        line, order, settings = self.line, self.order, self.line.settings
        hours, cycle = self.hours_by_gaps, np.full((1, len(order)), 1 / (1 - line.load))
        least, most = (line.min_lot / line.rate)[order], (line.max_lot / line.rate)[order]
        floored = (least > 0) | (hours @ self.least < _SHORTEST_RUN)
        parts = [(-hours[floored], -np.maximum(least[floored], 2 * _SHORTEST_RUN) * (1 + _MARGIN))]
        parts.append((hours[most < math.inf], most[most < math.inf] * (1 - _MARGIN)))
        if fixed := line.fixed_cycle:
            parts += [(cycle, np.array([fixed * (1 + _MARGIN / 10)])), (-cycle, np.array([fixed * (_MARGIN / 10 - 1)]))]
        elif settings.max_cycle_hours:
            parts.append((cycle, np.array([settings.max_cycle_hours * (1 - _MARGIN)])))
        if settings.max_stock_value and line.value.any():
            values, base = self.value_rows()
            parts.append((values, np.full(len(order), settings.max_stock_value * (1 - _MARGIN) - base)))
        return np.vstack([rows for rows, _ in parts]), np.concatenate([limits for _, limits in parts])

    def value_rows(self) -> tuple[Floats, float]:
        """The value of all stock as each run ends is `rows @ gaps + base`."""
        line, hours = self.line, self.hours_by_gaps
        first = np.unique(self.order, return_index=True)[1]
        drain = line.value * line.demand
        opening = drain @ (self._gaps_before[first] + self._runs_before[first] @ hours)
        gains = (line.value * line.rate)[self.order][:, None] * hours - drain.sum() * (hours + np.eye(len(hours)))
        return opening + np.cumsum(gains, axis=0), line.safety_value + float(drain @ line.travel)


def is_workable(wheel: Wheel) -> bool:
    return bool(wheel.hours.min() >= _SHORTEST_RUN) and not wheel.breach
