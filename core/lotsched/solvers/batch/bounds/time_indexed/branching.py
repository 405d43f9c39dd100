"""Branch and bound on HiGHS, over some of a path program's columns."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.path_program import PathProgram
from lotsched.solvers.batch.bounds.proof import GAP_TOLERANCE
from lotsched.solvers.lp.highs import HighsSolver, Status
from lotsched.solvers.lp.program import LinearProgram, Mask

# Once the search has a good schedule these find nothing, and HiGHS cannot be stopped during them.
_NO_HEURISTICS: dict[str, Any] = {
    "mip_heuristic_effort": 0.0,
    **{f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "feasibility_jump", "root_reduced_cost")},
}
_ROW_TOLERANCE = 1e-7


class Outcome(NamedTuple):
    """No solution within the allowed columns is under both `bound` and the known cost. Infinity means there is none."""

    bound: float
    solution: Floats | None


def branch(
    program: PathProgram, allowed: Mask, known_cost: float, seconds: float, carry_on: Callable[[float], bool]
) -> Outcome:
    """Looks for the best solution under `known_cost`. `carry_on` gets the bound as it rises, and can end the search."""
    lp, count, has_incumbent = program.lp, int(allowed.sum()), known_cost < math.inf
    used = np.bincount(lp.rows, allowed[lp.columns], len(lp.sides)) > 0
    if (np.where(lp.equal, np.abs(lp.sides), lp.sides)[~used] > _ROW_TOLERANCE).any():
        return Outcome(math.inf, None)
    lp, integers = lp.restricted(used, allowed), np.flatnonzero(np.isin(np.flatnonzero(allowed), program.arcs))
    if has_incumbent:
        lp, integers = _with_incumbent_column(lp, known_cost), np.append(integers, count)
    solver = HighsSolver(lp, mip_rel_gap=GAP_TOLERANCE, **(_NO_HEURISTICS if has_incumbent else {}))
    solver.make_integer(integers.astype(np.int32))
    if has_incumbent:
        solver.start_from(np.append(np.zeros(count), 1.0))
    solver.watch_branching(lambda bound: carry_on(min(lp.constant + bound, known_cost)))
    status, solution = solver.run(seconds), None
    if status == Status.kInfeasible and not has_incumbent:
        return Outcome(math.inf, None)
    if solver.is_feasible() and (values := solver.values())[count:].sum() < 0.5:
        solution = np.zeros(len(allowed))
        solution[allowed] = values[:count]
    return Outcome(lp.constant + solver.branching_bound() if status == Status.kOptimal else -math.inf, solution)


def _with_incumbent_column(lp: LinearProgram, cost: float) -> LinearProgram:
    """Adds a column that alone satisfies every row, at the known cost.

    HiGHS takes no cutoff in branch and bound, and the search's schedule may not lie in the model. This column stands
    in for it, so that HiGHS prunes whatever is no cheaper.
    """
    rows = np.flatnonzero(lp.sides).astype(np.int32)
    return replace(
        lp,
        costs=np.append(lp.costs, cost - lp.constant),
        lowers=np.append(lp.lowers, 0.0),
        uppers=np.append(lp.uppers, 1.0),
        rows=np.append(lp.rows, rows),
        columns=np.append(lp.columns, np.full(len(rows), len(lp.costs), np.int32)),
        values=np.append(lp.values, lp.sides[rows]),
    )
