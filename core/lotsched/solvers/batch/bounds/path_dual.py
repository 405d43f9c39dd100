"""The Lagrangian dual of a path program: the bound that any multipliers prove, however they were found.

With a multiplier y for each linking row A x ≥ b (y ≥ 0) or A x = b (y free), every solution costs at least

    L(y) = y·b + min (c − Aᵀy)·x    over the x that are paths and keep their limits.

That minimum is a shortest path for each source, and each other column at one of its limits, so it is exact. Bounds
from HiGHS's linear programs go through here too, and so do not rest on its tolerances or its verdicts.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.path_program import PathProgram
from lotsched.solvers.batch.compiled.arrays import compiled
from lotsched.solvers.lp.program import Ints

# A ray whose largest multiplier is 1 must show a violation above this.
_RAY_TOLERANCE = 1e-6


class DualValue(NamedTuple):
    """No solution costs less than `bound`, and none with a whole unit of a column less than its reduced cost more."""

    bound: float
    reduced_costs: Floats


def dual_value(program: PathProgram, multipliers: Floats) -> DualValue:
    """The bound is infinite where it is far above the dearest x within the limits, since then no x is a solution."""
    lp = program.lp
    multipliers = np.where(program.is_node, 0.0, np.where(lp.equal, multipliers, np.maximum(multipliers, 0)))
    reduced = lp.costs.copy()
    _reduce_costs(lp.rows, lp.columns, lp.values, multipliers, reduced)
    at_limits = np.minimum(reduced, 0) * lp.uppers
    at_limits[program.arcs] = 0
    ahead, behind = np.full((2, len(multipliers) + 1), np.inf)
    paths = _shortest_paths(program.arcs, program.tails, program.heads, program.sources, ahead, behind, reduced)
    bound = float((multipliers * lp.sides).sum() + at_limits.sum()) + paths
    dearest = float((np.maximum(lp.costs, 0) * lp.uppers).sum())
    return DualValue(math.inf if bound > 2 * dearest + 1 else lp.constant + bound, reduced)


def proves_infeasible(program: PathProgram, ray: Floats | None) -> bool:
    """Farkas' lemma: with no costs every solution costs 0, so multipliers that give a higher bound rule out all."""
    if ray is None or not ray.any():
        return False
    costless = program._replace(lp=replace(program.lp, constant=0.0, costs=np.zeros(len(program.lp.costs))))
    return dual_value(costless, ray / np.abs(ray).max()).bound > _RAY_TOLERANCE


@compiled("void(Ints, Ints, Floats, Floats, Floats)")
def _reduce_costs(rows: Ints, columns: Ints, values: Floats, multipliers: Floats, costs: Floats) -> None:
    for entry in range(len(values)):
        costs[columns[entry]] -= values[entry] * multipliers[rows[entry]]


@compiled("f8(Ints, Ints, Ints, Ints, Floats, Floats, Floats)")
def _shortest_paths(
    arcs: Ints, tails: Ints, heads: Ints, sources: Ints, ahead: Floats, behind: Floats, costs: Floats
) -> float:
    """The total length of the shortest paths. Each arc's cost becomes the extra length of the best path through it."""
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
