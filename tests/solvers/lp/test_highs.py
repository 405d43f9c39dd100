from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from lotsched.solvers.lp.highs import HighsSolver, Status, new_highs
from lotsched.solvers.lp.program import ProgramBuilder


def covering(amount):
    """Two columns of at most 4, at costs 1 and 3, that must add up to an amount."""
    builder = ProgramBuilder()
    columns = builder.columns([1.0, 3.0], 4.0)
    builder.put(builder.rows(amount), columns, 1.0)
    return builder, columns


def test_rows_can_be_added_between_runs():
    builder, columns = covering(5.0)
    solver = HighsSolver(builder.program())
    assert solver.run() == Status.kOptimal
    assert solver.values() == pytest.approx([4, 1])
    assert solver.duals() == pytest.approx([3])
    builder.put(builder.rows(0.0, equal=True), columns, [1.0, -1.0])
    solver.add_new_rows(builder.program())
    assert solver.run() == Status.kOptimal
    assert solver.values() == pytest.approx([2.5, 2.5])


def test_a_restricted_program_keeps_only_the_chosen_columns():
    solver = HighsSolver(covering(3.0)[0].program().restricted(np.array([True]), np.array([False, True])))
    solver.run()
    assert solver.values() == pytest.approx([3])


def test_an_infeasible_program_comes_with_a_ray():
    solver = HighsSolver(covering(9.0)[0].program())
    assert solver.run() == Status.kInfeasible
    assert solver.dual_ray()[0] > 0


def test_highs_has_one_thread_and_no_presolve_and_a_wrong_option_is_refused():
    options = new_highs().getOptions()
    assert (options.threads, options.presolve) == (1, "off")
    with pytest.raises(ValueError, match="no_such_option"):
        new_highs(no_such_option=1)


def test_a_thread_that_has_run_highs_with_more_threads_can_still_solve():
    def solve_twice():
        program = covering(5.0)[0].program()
        return HighsSolver(program, threads=2).run(), HighsSolver(program).run()

    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(solve_twice).result() == (Status.kOptimal, Status.kOptimal)
