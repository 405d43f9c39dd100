"""The bound that any prices for a program's rows prove, however they were found.

All rows but the nodes move into the cost at their prices. What is left, shortest paths and columns between limits, is
solved exactly.
"""

import math
from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.program import Ints, Program
from lotsched.solvers.batch.compiled.arrays import compiled


class Priced(NamedTuple):
    """No solution costs less than `bound`, and none that uses a whole unit of a column less than its `detours` more."""

    bound: float
    detours: Floats


def priced(program: Program, prices: Floats) -> Priced:
    """The bound is infinite where the prices prove that there is no solution at all."""
    prices = np.where(program.is_node, 0.0, np.where(program.equal, prices, np.maximum(prices, 0)))
    detours = program.costs.copy()
    _subtract_prices(program.rows, program.columns, program.values, prices, detours)
    gains = np.minimum(detours, 0) * program.uppers
    gains[program.arcs] = 0
    ahead, behind = np.full((2, len(prices) + 1), np.inf)
    paths = _shortest_paths(program.arcs, program.tails, program.heads, program.sources, ahead, behind, detours)
    bound = float((prices * program.sides).sum() + gains.sum()) + paths
    dearest = float((np.maximum(program.costs, 0) * program.uppers).sum())
    return Priced(program.constant + bound if bound <= 2 * dearest + 1 else math.inf, detours)


@compiled("void(Ints, Ints, Floats, Floats, Floats)")
def _subtract_prices(rows: Ints, columns: Ints, values: Floats, prices: Floats, costs: Floats) -> None:
    for entry in range(len(values)):
        costs[columns[entry]] -= values[entry] * prices[rows[entry]]


@compiled("f8(Ints, Ints, Ints, Ints, Floats, Floats, Floats)")
def _shortest_paths(
    arcs: Ints, tails: Ints, heads: Ints, sources: Ints, ahead: Floats, behind: Floats, costs: Floats
) -> float:
    """The length of all shortest paths. Each arc's cost becomes the detour that a path through it makes."""
    ahead[-1] = total = 0.0
    for arc in range(len(arcs) - 1, -1, -1):
        ahead[tails[arc]] = min(ahead[tails[arc]], costs[arcs[arc]] + ahead[heads[arc]])
    for source in sources:
        total += ahead[source]
        behind[source] = -ahead[source]
    for arc in range(len(arcs)):
        reached = behind[tails[arc]] + costs[arcs[arc]]
        behind[heads[arc]] = min(behind[heads[arc]], reached)
        costs[arcs[arc]] = reached + ahead[heads[arc]]
    return total
