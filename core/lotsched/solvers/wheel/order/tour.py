"""A cheap round through all products, for any table of changeovers.

Two neighbouring stretches of the round trade places whenever that saves something, which keeps the direction of
both. A few stretches are then shuffled, and the result is kept unless it is worse (iterated Or-opt).
"""

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.budget import Budget

_NEAREST = 8
_LONGEST_SHUFFLE = 40


def cheap_round(table: Floats, patience: int, budget: Budget) -> Indices:
    """Ends after `patience` shuffles with no gain, or when the round meets a simple bound."""
    size = len(table)
    table = np.where(np.eye(size, dtype=bool), np.inf, table)
    # Each product is entered and left once, so this changes every round alike, and shows which steps are cheap.
    table -= table.min(axis=0)
    table -= table.min(axis=1, keepdims=True)
    search, tour = _Search(table, budget), _nearest_first(table)
    best = search.improved(tour, tour)
    least, waited = search.total(best), 0
    while waited < patience and least > search.tolerance and budget.take_move():
        turn = int(budget.random.integers(size))
        tour = best[turn:] + best[:turn]
        a, b, c = sorted((1 + budget.random.permutation(min(size - 1, _LONGEST_SHUFFLE))[:3]).tolist())
        touched = [tour[place - 1] for place in (0, a, b, c)]
        tour = search.improved(tour[b:c] + tour[a:b] + tour[:a] + tour[c:], touched)
        total = search.total(tour)
        waited = 0 if total < least - search.tolerance else waited + 1
        if total <= least + search.tolerance:
            best, least = tour, total
    return np.array(best, dtype=np.intp)


def _nearest_first(table: Floats) -> list[int]:
    tour, barred = [0], np.zeros(len(table))
    while len(tour) < len(table):
        barred[tour[-1]] = np.inf
        tour.append(int((table[tour[-1]] + barred).argmin()))
    return tour


class _Search:
    def __init__(self, table: Floats, budget: Budget) -> None:
        self._budget = budget
        self._table = [row.data for row in table]
        self.tolerance = 1e-11 * float(table[np.isfinite(table)].max())
        # Families give many equal steps. Without chance, all would name the same few as their nearest.
        self._nearest: list[list[int]] = []
        for row in table:
            if not budget.out_of_time:
                ranked = np.argsort(row + self.tolerance * budget.random.random(len(row)))
                self._nearest.append(ranked[: min(_NEAREST, len(row) - 1)].tolist())

    def total(self, tour: list[int]) -> float:
        return float(sum(self._table[tour[place - 1]][product] for place, product in enumerate(tour)))

    def improved(self, tour: list[int], touched: list[int]) -> list[int]:
        waiting, places = list(touched), {product: place for place, product in enumerate(tour)}
        while waiting and not self._budget.out_of_time:
            if trade := self._trade(tour, places, first := waiting.pop()):
                turned, (b, c) = tour[places[first] :] + tour[: places[first]], trade
                waiting += [first, turned[b - 1], turned[c - 1]]
                tour = [first, *turned[b:c], *turned[1:b], *turned[c:]]
                places = {product: place for place, product in enumerate(tour)}
        return tour

    def _trade(self, tour: list[int], places: dict[int, int], first: int) -> tuple[int, int] | None:
        """Counted from `first`, places b and c such that the stretches 1…b−1 and b…c−1 gain by trading."""
        table, size, origin = self._table, len(tour), places[first]
        second = tour[(origin + 1) % size]
        for head in self._nearest[first]:
            gain = table[first][second] - table[first][head]
            if gain <= self.tolerance:
                break
            b, tail = (places[head] - origin) % size, tour[places[head] - 1]
            gain += table[tail][head]
            for rest in self._nearest[tail]:
                if gain <= table[tail][rest]:
                    break
                c, end = (places[rest] - origin) % size or size, tour[places[rest] - 1]
                if c > b and gain - table[tail][rest] + table[end][rest] - table[end][second] > self.tolerance:
                    return b, c
        return None
