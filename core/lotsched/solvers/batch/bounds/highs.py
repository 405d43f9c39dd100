"""Programs on HiGHS: by the simplex method, and in whole numbers."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.pricing import priced
from lotsched.solvers.batch.bounds.program import Builder, Program, Sparse

_SECONDS_A_SLICE = 0.12
# Once the search has a good schedule these find nothing, and HiGHS does not hear of Stop during them.
_NO_HEURISTICS = {
    "mip_heuristic_effort": 0.0,
    **{f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "feasibility_jump", "root_reduced_cost")},
}
_Status = highspy.HighsModelStatus


class Outcome(NamedTuple):
    """`bound` holds among the solutions that were allowed, and is infinite if there are none."""

    bound: float
    solution: Floats | None


def simplex_bounds(builder: Builder, tighten: Callable[[Floats], bool]) -> Iterator[float]:
    """Solves in slices of time, and again for as long as `tighten` adds rows that are worth it."""
    program = builder.program()
    yield (best := priced(program, np.zeros(len(program.sides))).bound)
    solver = _solver(program, np.ones(len(program.costs), bool), presolve="off", simplex_dual_edge_weight_strategy=1)
    solved: list[float] = []
    while best < math.inf and len(program.costs):
        _add_rows(
            solver, program, np.arange(len(program.sides)) >= solver.getNumRow(), np.ones(len(program.costs), bool)
        )
        status = _Status.kTimeLimit
        while status == _Status.kTimeLimit:
            solver.setOptionValue("time_limit", solver.getRunTime() + _SECONDS_A_SLICE)
            solver.run()
            status, solution = solver.getModelStatus(), solver.getSolution()
            if status == _Status.kInfeasible:
                best = math.inf
            elif solution.dual_valid:
                best = max(best, priced(program, np.array(solution.row_dual)).bound)
            yield best
        solved.append(best)
        stalled = len(solved) > 8 and best - solved[-5] <= 2e-4 * best
        if status != _Status.kOptimal or stalled or not tighten(np.array(solution.col_value)):
            return
        program = builder.program()


def cost_step(program: Program) -> float:
    """The least by which two solutions can differ in cost, or 0. Only columns that come out whole have a cost."""
    cents = np.unique(program.costs) * 100
    if np.abs(cents).max(initial=0) > 1e12 or not np.allclose(cents, cents.round(), 0, 1e-7):
        return 0.0
    return float(np.gcd.reduce(cents.round().astype(np.int64), initial=0)) / 100


def branch(
    program: Program, allowed: NDArray[np.bool_], cutoff: float, seconds: float, carry_on: Callable[[float], bool]
) -> Outcome:
    """Looks for the best solution under `cutoff` that uses only the allowed columns. `carry_on` hears of the bound."""
    used = np.bincount(program.rows, allowed[program.columns], len(program.sides)) > 0
    if (np.where(program.equal, np.abs(program.sides), program.sides)[~used] > 1e-7).any():
        return Outcome(math.inf, None)
    limits = {"time_limit": seconds, "mip_rel_gap": 1e-7, "objective_bound": cutoff - program.constant}
    solver = _solver(program, allowed, **limits, **(_NO_HEURISTICS if cutoff < math.inf else {}))
    _add_rows(solver, program, used, allowed)
    whole = (np.cumsum(allowed) - 1)[np.sort(program.arcs[allowed[program.arcs]])]
    solver.changeColsIntegrality(len(whole), whole, np.ones(len(whole), np.uint8))

    def listen(event: Any) -> None:
        if not carry_on(min(program.constant + event.data_out.mip_dual_bound, cutoff)):
            event.interrupt()

    solver.cbMipInterrupt.subscribe(listen)
    solver.run()
    status, info, solution = solver.getModelStatus(), solver.getInfo(), None
    if info.primal_solution_status == highspy.kSolutionStatusFeasible:
        solution = np.zeros(len(allowed))
        solution[allowed] = solver.getSolution().col_value
    if status == _Status.kInfeasible:
        return Outcome(math.inf, None)
    if status != _Status.kOptimal:
        return Outcome(-math.inf, solution)
    bound = program.constant + info.mip_dual_bound
    return Outcome(bound if bound <= cutoff else math.inf, solution)


def _solver(program: Program, columns: NDArray[np.bool_], **options: Any) -> highspy.Highs:
    solver, count = highspy.Highs(), int(columns.sum())
    solver.silent()
    for option, value in options.items():
        solver.setOptionValue(option, value)
    none = np.zeros(0, np.int32)
    solver.addCols(count, program.costs[columns], np.zeros(count), program.uppers[columns], 0, none, none, np.zeros(0))
    return solver


def _add_rows(solver: highspy.Highs, program: Program, rows: NDArray[np.bool_], columns: NDArray[np.bool_]) -> None:
    kept, lower = rows[program.rows] & columns[program.columns], program.sides[rows]
    row, column = (np.cumsum(chosen, dtype=np.int32) - 1 for chosen in (rows, columns))
    matrix = Sparse.of(row[program.rows[kept]], column[program.columns[kept]], program.values[kept], len(lower))
    upper = np.where(program.equal[rows], lower, np.inf)
    solver.addRows(len(lower), lower, upper, len(matrix.values), matrix.starts[:-1], matrix.indices, matrix.values)
