"""The co-state ψ(t): what one more unit in stock is worth at each moment. It decides the whole schedule.

With h the holding cost, b the late cost and T the horizon, ψ rises at h while there is stock, falls at b while there
is backlog, and ends at 0 (the maximum principle, as in Kogan, "Optimal scheduling of parallel machines with
constrained resources"). So the units for order j, due at t_j, are made under a tent of height p_j:

    ψ(t) = p_j − h (t_j − t) before t_j,    ψ(t) = p_j − b (t − t_j) after it,    p_j ≤ b (T + U − t_j).

U is the plan's `unmet_hours`, which the paper does not have. With it, ψ ends at b U if anything is still owed.

A shot takes the first order's height, makes that order, and stands the next tent where ψ then is. Output only grows
with the height, so one root gives a stretch of orders. Where the shots on both sides of the root part ways, stock
is zero and the machines rest: a new stretch begins there, with a height of its own. Orders are first solved alone,
and pooled only when they want the same hours, which keeps shots short.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lotsched.solvers.parallel.demand import Demand
from lotsched.solvers.parallel.plant import Leg, Piece, Plant

_SOLVED = 1e-12
_JOINED = 1e-10
_SAME_HOUR = 1e-12
_ORDERS_BETWEEN_LOOKS = 24


class Tent(NamedTuple):
    """One order's part of a shot. `end` is when it is complete, or None."""

    height: float
    start: float
    legs: list[Leg]
    end: float | None


class Shot(NamedTuple):
    """`excess` is above 0 if the `aim` was too high: too much is made, or a unit costs more than doing without."""

    aim: float
    excess: float
    tents: list[Tent]


class Solution(NamedTuple):
    """A height for each order, and the stretches of production in time order."""

    heights: list[float]
    pieces: list[Piece]


class Costate:
    def __init__(self, plant: Plant, demand: Demand) -> None:
        self._plant, self._demand = plant, demand
        self._dues, self._quantities = np.array(demand.dues), np.array(demand.quantities)

    def solve(self, stopped: Callable[[], bool]) -> Solution | None:
        """None if it was stopped."""
        count = len(self._demand.dues)
        if not self._demand.late_cost:
            return Solution([0.0] * count, [])
        # With free stock every order would start at once, so all would be pooled anyway.
        spans = [(j, j + 1) for j in range(count)] if self._demand.holding_cost else [(0, count)]
        solved: dict[tuple[int, int], Solution] = {}
        while True:
            for span in spans:
                if span not in solved:
                    if (solution := self._solve_pool(*span, stopped)) is None:
                        return None
                    solved[span] = solution
            solved = {span: solved[span] for span in spans}
            spans = _pooled(solved, self._demand)
            if len(spans) == len(solved):
                parts = solved.values()
                return Solution([p for part in parts for p in part.heights], [p for part in parts for p in part.pieces])

    def _solve_pool(self, first: int, stop: int, stopped: Callable[[], bool]) -> Solution | None:
        """The best plan for orders `first` to `stop`, had they the plant to themselves."""
        demand = self._demand
        tents: list[Tent] = []
        start: float | None = 0.0
        guesses: list[float] = []
        while start is not None and first + len(tents) < stop:
            if stopped():
                return None
            low, high = self._root(first + len(tents), stop, start, guesses)
            pairs = list(zip(low.tents, high.tents, strict=False))
            agreed = next((j for j in range(1, len(pairs)) if self._part_ways(*pairs[j])), len(pairs))
            tents += high.tents[:agreed]
            start = tents[-1].end
            guesses = [shot.tents[agreed].height for shot in (low, high) if agreed < len(shot.tents)]
        heights = [tent.height for tent in tents]
        for j in range(first + len(tents), stop):
            heights.append(max(0.0, heights[-1] - demand.late_cost * (demand.dues[j] - demand.dues[j - 1])))
        return Solution(heights, [piece for tent in tents for leg in tent.legs for piece in self._plant.pieces(leg)])

    def _part_ways(self, low: Tent, high: Tent) -> bool:
        """Whether two shots begin an order at different hours or, with a level ψ, on different stairs."""
        if abs(high.start - low.start) > _SAME_HOUR * self._plant.horizon:
            return True
        if self._demand.holding_cost or low.height == high.height:
            return False
        return bisect_left(self._plant.stair_edges, low.height) != bisect_right(self._plant.stair_edges, high.height)

    def _root(self, first: int, stop: int, start: float, guesses: list[float]) -> tuple[Shot, Shot]:
        """The shots just under and just over the right height; the same one twice if it hits."""
        horizon = self._plant.horizon
        total = sum(self._demand.quantities[first:stop])

        def shoot(height: float, eager_until: float = horizon) -> Shot:
            return self._shoot(first, stop, total, start, height, eager_until)

        ceiling = self._demand.late_cost * (self._demand.charged_until - self._demand.dues[first])
        low, high = shoot(min(self._plant.merit.threshold, ceiling), start), None
        # Trying the heights that join up with the stretch before keeps ψ whole where several heights would do.
        for height in [*guesses, ceiling]:
            shot = shoot(min(height, ceiling))
            if abs(shot.excess) <= _JOINED:
                return shot, shot
            if shot.excess > 0:
                high = shot
                break
            low = shot
        assert high is not None
        if not self._demand.holding_cost:
            # A level ψ can sit on the edge of a stair. The greater mix then runs first, for as long as it takes.
            edges = [edge for edge in self._plant.stair_edges if low.aim <= edge <= high.aim]
            index = bisect_left(edges, True, key=lambda edge: shoot(edge).excess >= 0)
            low = shoot(edges[index - 1]) if index else low
            if index < len(edges):
                edge = edges[index]
                high = shoot(edge, start)
                if high.excess <= 0:
                    low, high = high._replace(aim=start), shoot(edge)._replace(aim=horizon)
                    return narrow(lambda hour: shoot(edge, hour)._replace(aim=hour), low, high)
        return narrow(shoot, low, high)

    def _shoot(self, first: int, stop: int, total: float, start: float, aim: float, eager_until: float) -> Shot:
        demand, plant = self._demand, self._plant
        h, b, horizon, threshold = demand.holding_cost, demand.late_cost, plant.horizon, plant.merit.threshold
        tents: list[Tent] = []
        height, missing = aim, total
        for j in range(first, stop):
            due = demand.dues[j]
            if tents:
                price = tents[-1].legs[-1].price_at(start)
                height = price + (h * (due - start) if start < due else b * (start - due))
                if not len(tents) % _ORDERS_BETWEEN_LOOKS and self._runs_away(j, stop, start, price):
                    return Shot(aim, 1.0, tents)
            margin = max(height - threshold, 0.0)
            if h:
                legs = [Leg(max(start, due - margin / h), due, due, height, h)]
            else:
                tie = min(max(eager_until, start), due)
                legs = [Leg(start, tie, due, height, 0.0), Leg(max(start, tie), due, due, height, 0.0, eager=False)]
            legs.append(Leg(max(start, due), min(due + margin / b, horizon), due, height, -b))
            wanted, end = demand.quantities[j], None
            for index, leg in enumerate(legs):
                made, end = plant.output(leg, wanted)
                wanted, missing = wanted - made, missing - made
                if end is not None:
                    if j == stop - 1:
                        missing = -sum(
                            plant.output(rest, total)[0] for rest in (leg._replace(start=end), *legs[index + 1 :])
                        )
                    legs[index:] = [leg._replace(end=end)]
                    break
            tents.append(Tent(height, start, legs, end))
            if end is None:
                break
            start = end
        overpaid = (height - b * (demand.charged_until - due)) / max(height, b * horizon * 1e-3)
        return Shot(aim, max(-missing / total, overpaid), tents)

    def _runs_away(self, first: int, stop: int, start: float, price: float) -> bool:
        """Whether a shot is sure to prove too high, so that the rest of it can be spared.

        If today's price would keep it ahead of every order, it always has stock, and ψ never comes down again.
        """
        plant = self._plant
        if price > self._demand.late_cost * (self._demand.charged_until - start) * (1 + 1e-6):
            return True
        rates = [supply.rates[supply.stair(price, False)] for supply in plant.supplies]
        so_far = np.append(0.0, np.cumsum(rates * np.diff(plant.edges)))
        made = np.interp(self._dues[first:stop], plant.edges, so_far) - np.interp(start, plant.edges, so_far)
        return bool((made > 1.001 * np.cumsum(self._quantities[first:stop])).all())


def narrow(shoot: Callable[[float], Shot], low: Shot, high: Shot) -> tuple[Shot, Shot]:
    """Closes in on the root by secants, which are exact on one straight part, and by halving where they are slow."""
    older, newer, width, turn = low, high, high.aim - low.aim, 0
    while True:
        for shot in (high, low):
            if abs(shot.excess) <= _SOLVED:
                return shot, shot
        aim = middle = (low.aim + high.aim) / 2
        if not low.aim < middle < high.aim or high.aim < 1e-200:
            return low, high
        turn += 1
        slow = turn % 3 == 0 and high.aim - low.aim > width / 4
        if turn % 3 == 0:
            width = high.aim - low.aim
        if not slow and newer.excess != older.excess:
            secant = newer.aim - newer.excess * (newer.aim - older.aim) / (newer.excess - older.excess)
            aim = secant if low.aim < secant < high.aim else middle
        older, newer = newer, shoot(aim)
        low, high = (low, newer) if newer.excess > 0 else (newer, high)


def _pooled(solved: dict[tuple[int, int], Solution], demand: Demand) -> list[tuple[int, int]]:
    """Joins neighbouring spans of orders whose hours overlap.

    A pool will spread by about its overlap, mostly to the cheaper side. Allowing for that now saves many rounds.
    """
    early_share = demand.late_cost / (demand.late_cost + demand.holding_cost)
    pools: list[tuple[int, int, float, float]] = []
    for (first, stop), (_, pieces) in solved.items():
        start, end = (pieces[0].start, pieces[-1].end) if pieces else (math.inf, -math.inf)
        while pools and start < pools[-1][3]:
            earlier, middle, earlier_start, earlier_end = pools.pop()
            overlap = max(min(end, earlier_end) - max(start, earlier_start), 0.0)
            weight = (stop - middle) / (stop - earlier)
            first = earlier
            start = min(start, earlier_start) - overlap * min(1.0, 2 * weight) * early_share
            end = max(end, earlier_end) + overlap * (1 - min(1.0, 2 * weight) * early_share)
        pools.append((first, stop, start, end))
    return [(first, stop) for first, stop, _, _ in pools]
