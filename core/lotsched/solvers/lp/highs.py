"""HiGHS, set up the same way for every use: silent, on one thread, and without presolve.

Presolve is off because its verdicts come with no certificate that could be checked, and it cannot be interrupted.

HiGHS keeps one task scheduler for each thread that calls it, sized by the `threads` option of the first run there. A
later run that asks for another number fails. With one thread it starts no workers, so solvers in different threads
share nothing, and none takes a core from the search.
"""

from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.lp.program import Ints, LinearProgram, SparseMatrix

Status = highspy.HighsModelStatus
_OPTIONS: dict[str, Any] = {"output_flag": False, "threads": 1, "presolve": "off"}
_THREADS_AS_SCHEDULED = 0


def new_highs(**options: Any) -> highspy.Highs:
    """An empty model, with the common options and these."""
    highs = highspy.Highs()
    for name, value in (_OPTIONS | options).items():
        if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise ValueError(f"HiGHS refuses the option {name} = {value!r}.")
    return highs


class HighsSolver:
    """A program in HiGHS. Each run starts from the basis of the last. Objective values leave out the constant."""

    def __init__(self, program: LinearProgram, **options: Any) -> None:
        self._highs, none = new_highs(**options), np.zeros(0, np.int32)
        count = len(program.costs)
        self._highs.addCols(count, program.costs, program.lowers, program.uppers, 0, none, none, np.zeros(0))
        self.add_new_rows(program)

    def add_new_rows(self, program: LinearProgram) -> None:
        """Takes over the rows that the program has gained at its end."""
        known = self._highs.getNumRow()
        new, lower = program.rows >= known, program.sides[known:]
        starts, columns, values = SparseMatrix.of(
            program.rows[new] - known, program.columns[new], program.values[new], len(lower)
        )
        upper = np.where(program.equal[known:], lower, np.inf)
        self._highs.addRows(len(lower), lower, upper, len(values), starts[:-1], columns, values)

    def set_limits(self, columns: Ints, lowers: Floats, uppers: Floats) -> None:
        self._highs.changeColsBounds(len(columns), columns, lowers, uppers)

    def make_integer(self, columns: Ints) -> None:
        self._highs.changeColsIntegrality(len(columns), columns, np.ones(len(columns), np.uint8))

    def start_from(self, values: Floats) -> None:
        """Gives branch and bound a solution to beat."""
        self._highs.setSolution(len(values), np.arange(len(values), dtype=np.int32), values)

    def watch_branching(self, carry_on: Callable[[float], bool]) -> None:
        """Branch and bound passes its bound to `carry_on` between linear programs, and ends if that returns False."""

        def listen(event: Any) -> None:
            if not carry_on(event.data_out.mip_dual_bound):
                event.interrupt()

        self._highs.cbMipInterrupt.subscribe(listen)

    def run(self, seconds: float | None = None) -> highspy.HighsModelStatus:
        highs = self._highs
        if seconds is not None:
            highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        if highs.run() == highspy.HighsStatus.kError and highs.getModelStatus() == Status.kNotset:
            # A script that calls us has already run HiGHS in this thread, with more threads.
            highs.setOptionValue("threads", _THREADS_AS_SCHEDULED)
            highs.run()
        return highs.getModelStatus()

    def values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    def is_feasible(self) -> bool:
        """Whether `values` keep all rows, limits and integrality."""
        return bool(self._highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible)

    def duals(self) -> Floats | None:
        solution = self._highs.getSolution()
        return np.array(solution.row_dual) if solution.dual_valid else None

    def dual_ray(self) -> Floats | None:
        """Multipliers for the rows that are meant to show infeasibility. The caller checks that they do."""
        highs: Any = self._highs  # The type stubs of highspy lack these two methods.
        return np.array(highs.getDualRay()[2]) if highs.getDualRayExist()[1] else None

    def branching_bound(self) -> float:
        return float(self._highs.getInfo().mip_dual_bound)
