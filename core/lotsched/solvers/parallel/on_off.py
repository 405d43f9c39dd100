"""Which machines to run at a given price, where each is either off or at full load.

At price ψ a set of machines earns (its rate) ψ − (its running cost), so the best set that fits the resource solves a
knapsack problem. The upper envelope of these lines is found by Eisner and Severance's method: solve at the price where
two known sets earn the same, and go on at both sides if a third earns more there. Output is again a staircase in ψ,
so the co-state method applies as it stands, and is exact as long as every knapsack was solved exactly.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from lotsched.plan.parallel import ParallelMachine
from lotsched.schedule.curve import Floats
from lotsched.solvers.lp.program import Mask
from lotsched.solvers.parallel.knapsack import pack
from lotsched.solvers.parallel.merit import Supply

_ROUNDING = 1e-11
# Knapsack states for one price, and for a whole solve (a few seconds). Counted, so that a plan always gets one answer.
_WORK_A_PRICE = 50_000
_WORK_BUDGET = 3_000_000
# Once that budget is spent, a further stair must earn this share more.
_COARSE_GAIN = 2e-3


class _Mix(NamedTuple):
    """A set of machines, with their total rate and running cost."""

    running: Mask
    rate: float
    cost: float

    def earning(self, price: float) -> float:
        return self.rate * price - self.cost

    def price_to_beat(self, slower: "_Mix") -> float:
        return max((self.cost - slower.cost) / (self.rate - slower.rate), 0.0)


class OnOffChoice:
    """It `is_exact` while all its staircases so far are proved the best."""

    def __init__(self, machines: Sequence[ParallelMachine], stopped: Callable[[], bool]) -> None:
        self._rate, self._cost, self._use = np.array([(m.rate, m.running_cost, m.resource_use) for m in machines]).T
        self.threshold = float((self._cost / self._rate).min())
        self.full_use = float(self._use.sum())
        self.is_exact = True
        self._work_left, self._stopped = _WORK_BUDGET, stopped
        self._stairs: dict[float, tuple[Supply, list[_Mix]]] = {}

    def supply(self, capacity: float) -> Supply:
        return self._stairs_for(capacity)[0]

    def loads(self, capacity: float, stair: int) -> Floats:
        return self._stairs_for(capacity)[1][stair].running.astype(float)

    def _stairs_for(self, capacity: float) -> tuple[Supply, list[_Mix]]:
        capacity = min(capacity, self.full_use)
        if capacity not in self._stairs:
            mixes = _upper_envelope(self._candidates(capacity * (1 + _ROUNDING)))
            prices = [0.0, *(faster.price_to_beat(slower) for slower, faster in pairwise(mixes))]
            areas = (mix.rate * (high - low) for mix, (low, high) in zip(mixes, pairwise(prices), strict=False))
            self._stairs[capacity] = Supply(prices, [mix.rate for mix in mixes], [0.0, *accumulate(areas)]), mixes
        return self._stairs[capacity]

    def _candidates(self, capacity: float) -> list[_Mix]:
        found = [_Mix(np.zeros(len(self._rate), dtype=bool), 0.0, 0.0), self._best(self._rate, capacity)]
        gaps = [(found[0], found[1])]
        while gaps:
            if self._stopped():
                self.is_exact = False
                break
            slower, faster = gaps.pop()
            if faster.rate * (1 - _ROUNDING) <= slower.rate:
                continue
            price = faster.price_to_beat(slower)
            best = self._best(self._rate * price - self._cost, capacity)
            least_gain = _ROUNDING * faster.rate * price
            if self._work_left <= 0:
                least_gain, self.is_exact = least_gain + _COARSE_GAIN * abs(best.earning(price)), False
            if best.earning(price) > max(slower.earning(price), faster.earning(price)) + least_gain:
                found.append(best)
                gaps += [(slower, best), (best, faster)]
        return found

    def _best(self, profits: Floats, capacity: float) -> _Mix:
        running, is_best, work = pack(profits, self._use, capacity, min(_WORK_A_PRICE, self._work_left))
        self._work_left -= work
        self.is_exact &= is_best
        return _Mix(running, float(self._rate @ running), float(self._cost @ running))


def _upper_envelope(mixes: list[_Mix]) -> list[_Mix]:
    """Those that earn most at some price, by rising rate. The empty set stays first."""
    hull: list[_Mix] = []
    for mix in sorted(mixes, key=lambda mix: (mix.rate, mix.cost)):
        if hull and mix.rate * (1 - _ROUNDING) <= hull[-1].rate:
            if mix.cost >= hull[-1].cost:
                continue
            hull.pop()
        while len(hull) > 1 and mix.price_to_beat(hull[-1]) <= hull[-1].price_to_beat(hull[-2]) * (1 + _ROUNDING):
            hull.pop()
        hull.append(mix)
    return hull
