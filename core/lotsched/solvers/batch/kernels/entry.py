"""What Python calls: building a first schedule, and annealing it."""

import math

from lotsched.solvers.batch.kernels.annealing import try_move
from lotsched.solvers.batch.kernels.first_schedule import build
from lotsched.solvers.batch.kernels.jit import entry, inlined
from lotsched.solvers.batch.kernels.layout import NO_FAULT, Search
from lotsched.solvers.batch.kernels.pointers import search_at

_FEASIBLE_SHARE = 0.4
_MOVES_A_WEIGHT = 64


@inlined
def _keep_if_best(s: Search) -> None:
    tally = s.tally[0]
    fault = tally.fault if tally.fault > NO_FAULT else 0.0
    cheaper = tally.cost < tally.best_cost - 1e-11 * abs(tally.cost) - 1e-12
    if fault < tally.best_fault - NO_FAULT or (fault <= tally.best_fault + NO_FAULT and cheaper):
        tally.best_cost, tally.best_fault, tally.best_top, tally.saved_at = tally.cost, fault, tally.top, tally.stamp
        for r in range(tally.top):
            s.best[r] = s.runs[r]


@entry
def advance(address: int, moves: int, temperature: float, least_weight: float) -> None:
    """Tries so many moves at one temperature, and keeps the best schedule. A new search first builds on `given`.

    The price of an hour of fault rises while the schedule has a fault and falls while it has none, so that the search
    stays along the edge of what is possible.
    """
    s = search_at(address)
    tally = s.tally[0]
    if tally.stamp == 0:
        build(s)
    tally.cost = tally.fault = 0.0
    for r in range(tally.top):
        tally.cost += s.runs[r].cost
        tally.fault += s.runs[r].fault
    pace = 0.3 / (tally.top - tally.first_run + 20)
    for move in range(moves):
        # Copying a large schedule takes as long as many moves.
        if tally.stamp - tally.saved_at > tally.top >> 6:
            _keep_if_best(s)
        try_move(s, temperature)
        if move % _MOVES_A_WEIGHT == 0:
            change = _FEASIBLE_SHARE if tally.fault > NO_FAULT else _FEASIBLE_SHARE - 1
            tally.weight = min(max(tally.weight * math.exp(pace * change), least_weight), 1e8 * least_weight)
    _keep_if_best(s)
