"""The 0-1 knapsack problem: the items of most profit whose weights fit a capacity.

The greedy choice and the linear relaxation fix most items (Dembo and Hammer's test). The rest go through a dynamic
program over undominated pairs of weight and profit (Nemhauser and Ullmann), which takes any real weights.
"""

from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.lp.program import Mask

_ROUNDING = 1e-12


class Packing(NamedTuple):
    """`work` counts the states of the dynamic program."""

    chosen: Mask
    is_best: bool
    work: int


def pack(profits: Floats, weights: Floats, capacity: float, most_work: int) -> Packing:
    """The greedy choice stands where the best would take more than `most_work`. Of equal items the first is taken."""
    free = (profits > 0) & (weights == 0)
    items = np.flatnonzero((profits > 0) & (weights > 0) & (weights <= capacity))
    items = items[np.argsort(-profits[items] / weights[items], kind="stable")]
    profit, weight = profits[items], weights[items]

    def packing(taken: Mask, is_best: bool, work: int) -> Packing:
        chosen = free.copy()
        chosen[items[taken]] = True
        return Packing(chosen, is_best, work + len(items))

    greedy = _greedy(weight, capacity)
    if greedy.all():
        return packing(greedy, True, 0)
    critical, to_beat = int(greedy.argmin()), float(profit[greedy].sum()) * (1 + _ROUNDING)
    shadow_price = profit[critical] / weight[critical]
    reduced = profit - shadow_price * weight
    gap = shadow_price * capacity + reduced[:critical].sum() - to_beat
    is_open = np.abs(reduced) < gap
    taken = ~is_open & (reduced > 0)
    open_items = np.flatnonzero(is_open)
    best, work = _best_subset(profit[is_open], weight[is_open], capacity - float(weight[taken].sum()), most_work)
    taken[open_items[best or []]] = True
    return packing(taken if profit[taken].sum() > to_beat else greedy, best is not None, work)


def _greedy(weights: Floats, capacity: float) -> Mask:
    taken = np.zeros(len(weights), dtype=bool)
    for item, weight in enumerate(weights.tolist()):
        if weight <= capacity:
            taken[item], capacity = True, capacity - weight
    return taken


def _best_subset(profits: Floats, weights: Floats, capacity: float, most_work: int) -> tuple[list[int] | None, int]:
    """A state is a weight, a profit, and its items as the bits of a number."""
    states, work = [(0.0, 0.0, 0)], 0
    for item, (profit, weight) in enumerate(zip(profits.tolist(), weights.tolist(), strict=True)):
        if (work := work + len(states)) > most_work:
            return None, work
        grown = [(w + weight, p + profit, bits | 1 << item) for w, p, bits in states if w + weight <= capacity]
        merged, states = sorted(states + grown), []
        for state in merged:
            if not states or state[1] > states[-1][1] * (1 + _ROUNDING):
                states.append(state)
    return [item for item in range(len(profits)) if states[-1][2] >> item & 1], work
