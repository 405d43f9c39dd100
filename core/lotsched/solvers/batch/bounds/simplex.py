"""Bounds from a linear program, by the dual simplex method with rounds of cuts."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.parameters import PeriodParams
from lotsched.solvers.batch.bounds.path_dual import dual_value, proves_infeasible
from lotsched.solvers.batch.bounds.path_program import PathBuilder
from lotsched.solvers.lp.highs import HighsSolver, Status

# Devex weights cost nothing to set up again after each slice of time or round of cuts.
_DEVEX_PRICING = 1


def simplex_bounds(builder: PathBuilder, add_cuts: Callable[[Floats], bool], params: PeriodParams) -> Iterator[float]:
    """The best bound so far, after each slice of time. `add_cuts` gets each optimum, and says whether it added any."""
    program = builder.path_program()
    yield (best := dual_value(program, np.zeros(len(program.lp.sides))).bound)
    if best == math.inf or not len(program.lp.costs):
        return
    solver, optima = HighsSolver(program.lp, simplex_dual_edge_weight_strategy=_DEVEX_PRICING), []
    for _ in range(params.max_rounds):
        status = Status.kTimeLimit
        while status == Status.kTimeLimit and best < math.inf:
            status = solver.run(params.slice_seconds)
            if status == Status.kInfeasible and proves_infeasible(program, solver.dual_ray()):
                best = math.inf
            elif (duals := solver.duals()) is not None:
                best = max(best, dual_value(program, duals).bound)
            yield best
        optima.append(best)
        earlier = optima[max(len(optima) - 1 - params.stall_rounds, 0)]
        stalled = len(optima) >= params.min_rounds and best - earlier <= params.stall_gain * best
        if status != Status.kOptimal or stalled or not add_cuts(solver.values()):
            return
        program = builder.path_program()
        solver.add_new_rows(program.lp)
