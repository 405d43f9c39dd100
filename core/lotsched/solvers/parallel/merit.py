"""Which machines to run when a unit of product is worth a given price.

At price ψ, machine n earns (U_n ψ − c_n) / r_n per unit of resource, with U its rate, c its running cost and r its
resource use. The resource goes to the machines in that order, as long as they earn anything (Kogan's rule 14).
Earnings are lines in ψ, so the order changes only where two lines cross, and output is a staircase in ψ.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotsched.plan.parallel import ParallelMachine
from lotsched.schedule.curve import Floats

_ROUNDING = 1e-11


class Supply(NamedTuple):
    """The staircase for one capacity: from `prices[i]` on, the plant makes `rates[i]` an hour.

    `earnings[i]` is what it earns an hour at `prices[i]`, which is the area under the stairs. Stair 0 makes nothing.
    """

    prices: list[float]
    rates: list[float]
    earnings: list[float]

    def stair(self, price: float, eager: bool) -> int:
        """On the very edge of a stair both mixes earn the same, and the `eager` one makes more."""
        return (bisect_right if eager else bisect_left)(self.prices, price, 1) - 1

    def mean_rate(self, low: float, high: float) -> float:
        prices, rates, earnings = self
        first, last = bisect_right(prices, low, 1) - 1, bisect_left(prices, high, 1) - 1
        if last <= first:
            return rates[first]
        # Summed in parts, since a difference of two earnings loses all its digits when low and high are close.
        whole = earnings[last] - earnings[first + 1]
        return (rates[first] * (prices[first + 1] - low) + whole + rates[last] * (high - prices[last])) / (high - low)

    def earning(self, price: float) -> float:
        stair = self.stair(price, True)
        return self.earnings[stair] + self.rates[stair] * (price - self.prices[stair])


class _Stairs(NamedTuple):
    prices: Floats
    rates: Floats

    def at(self, prices: Floats) -> Floats:
        return np.append(0.0, self.rates)[np.searchsorted(self.prices, prices, side="right")]


class MeritOrder:
    """`threshold` is the least running cost of a unit: below that price nothing runs."""

    is_exact = True

    def __init__(self, machines: Sequence[ParallelMachine]) -> None:
        self._rate, cost, self._use = np.array([(m.rate, m.running_cost, m.resource_use) for m in machines]).T
        self._unit_cost = _rounded(cost / self._rate)
        self._takers = np.flatnonzero(self._use > 0)
        self._yield = _rounded(self._rate[self._takers] / self._use[self._takers])
        self.threshold = float(self._unit_cost.min())
        self.full_use = float(self._use.sum())
        self._supplies: dict[float, Supply] = {}
        self._joining, self._free = self._all_that_earn(self._use > 0), self._all_that_earn(self._use == 0)
        self._rank_between_crossings()

    def _all_that_earn(self, chosen: NDArray[np.bool_]) -> _Stairs:
        prices, stair = np.unique(self._unit_cost[chosen], return_inverse=True)
        return _Stairs(prices, np.cumsum(np.bincount(stair, self._rate[chosen]), dtype=float))

    def _rank_between_crossings(self) -> None:
        """Cuts each machine's line where others cross it, and notes the use and rate of those above each part."""
        slope, zero = self._yield, self._unit_cost[self._takers]
        steeper = slope - slope[:, None]
        with np.errstate(divide="ignore", invalid="ignore"):
            crossing = np.where(steeper != 0, zero[:, None] + slope * (zero - zero[:, None]) / steeper, np.inf)
        # Of equal machines the first listed ranks higher, so that as few as possible run.
        cheaper = (zero < zero[:, None]) | ((zero == zero[:, None]) & np.tri(len(zero), k=-1, dtype=bool))
        starts_above = np.where(steeper != 0, steeper < 0, cheaper)
        order = np.argsort(crossing, axis=1)
        turn = np.take_along_axis(np.sign(steeper), order, axis=1)
        edges = np.maximum(np.take_along_axis(crossing, order, axis=1), zero[:, None])
        lows = np.column_stack([zero, edges])[:, :-1]
        real = edges * (1 - _ROUNDING) > lows

        def above(amounts: Floats) -> Floats:
            changes = np.column_stack([starts_above @ amounts, turn * amounts[order]])
            return np.asarray(np.cumsum(changes, axis=1)[:, :-1][real])

        by_price = np.argsort(lows[real], kind="stable")
        self._part_line = np.nonzero(real)[0][by_price]
        self._part_low = _rounded(lows[real][by_price])
        self._use_above = above(self._use[self._takers])[by_price]
        self._rate_above = above(self._rate[self._takers])[by_price]
        self._use_through = self._use_above + self._use[self._takers][self._part_line]

    def supply(self, capacity: float) -> Supply:
        capacity = min(capacity, self.full_use)
        if capacity not in self._supplies:
            self._supplies[capacity] = self._staircase(capacity)
        return self._supplies[capacity]

    def _staircase(self, capacity: float) -> Supply:
        """A part of a line is at the margin if the resource runs out on its machine. Until then, all that earn run."""
        reach = capacity + _ROUNDING * self.full_use
        margin = np.flatnonzero((self._use_above <= reach) & (reach < self._use_through))
        prices = self._part_low[margin]
        left = np.maximum(capacity - self._use_above[margin], 0)
        rates = (self._rate_above[margin] + left * self._yield[self._part_line[margin]]) * (capacity > 0)
        plenty = np.searchsorted(self._joining.prices, prices[0] if len(prices) else np.inf)
        prices = np.concatenate([self._joining.prices[:plenty], prices])
        rates = np.concatenate([self._joining.rates[:plenty], rates])
        if len(self._free.prices):
            taking, prices = _Stairs(prices, rates), np.union1d(prices, self._free.prices)
            rates = taking.at(prices) + self._free.at(prices)
        rates = np.maximum.accumulate(rates)
        rises = rates * (1 - _ROUNDING) > np.concatenate([[0.0], rates[:-1]])
        prices, rates = prices[rises], rates[rises]
        earnings = np.cumsum(rates[:-1] * (prices[1:] - prices[:-1]))
        return Supply([0.0, *prices.tolist()], [0.0, *rates.tolist()], [0.0, 0.0, *earnings.tolist()])

    def loads(self, capacity: float, stair: int) -> Floats:
        """Each machine's load on one stair of a capacity's supply."""
        if not stair:
            return np.zeros(len(self._rate))
        edges = self.supply(capacity).prices[stair : stair + 2]
        price = sum(edges) / 2 if len(edges) == 2 else 2 * edges[0] or 1.0
        loads = (self._unit_cost < price).astype(float)
        earning = self._yield * (price - self._unit_cost[self._takers])
        ranked = self._takers[np.argsort(-earning, kind="stable")]
        use = self._use[ranked]
        loads[ranked] *= np.clip((capacity - np.cumsum(use) + use) / use, 0, 1)
        loads[loads < 1e-9] = 0
        loads[loads > 1 - 1e-12] = 1
        return loads


def _rounded(values: Floats) -> Floats:
    """To about 13 digits, so that 0.3 / 3 and 0.1 count as equal."""
    mantissa, exponent = np.frexp(values)
    return np.asarray(np.ldexp(np.round(mantissa * 2.0**44) / 2.0**44, exponent))
