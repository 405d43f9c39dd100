import math

import numpy as np
import pytest

from lotsched.solvers.batch.bounds.parameters import DEFAULTS
from lotsched.solvers.batch.bounds.path_dual import dual_value, proves_infeasible
from lotsched.solvers.batch.bounds.path_program import SINK, PathBuilder
from lotsched.solvers.batch.bounds.simplex import simplex_bounds
from lotsched.solvers.lp.highs import HighsSolver, Status


def two_arcs(dear_share):
    """One path takes an arc at cost 1 or one at cost 5, and must take the dear one by at least a share."""
    builder = PathBuilder()
    arcs = builder.arcs(builder.nodes([0], sources=True), SINK, [1.0, 5.0])
    builder.put(builder.rows(dear_share), arcs[1], 1.0)
    return builder


def best_bound(builder):
    return max(simplex_bounds(builder, lambda _: False, DEFAULTS.periods))


@pytest.mark.parametrize(("multiplier", "bound"), [(-3, 1), (0, 1), (2, 2), (4, 3), (6, 2)])
def test_any_multiplier_gives_a_bound_and_the_best_gives_the_optimum(multiplier, bound):
    assert dual_value(two_arcs(0.5).path_program(), np.array([7.0, multiplier])).bound == pytest.approx(bound)


def test_only_a_true_ray_proves_infeasibility():
    ray = np.array([0.0, 1.0])
    assert proves_infeasible(two_arcs(1.01).path_program(), ray)
    assert not proves_infeasible(two_arcs(1.01).path_program(), -ray)
    assert not proves_infeasible(two_arcs(1.0).path_program(), ray)


def test_the_simplex_method_gives_the_optimum_or_a_checked_proof():
    assert best_bound(two_arcs(0.5)) == pytest.approx(3)
    assert best_bound(two_arcs(1.01)) == math.inf


def test_a_false_verdict_of_the_solver_is_not_believed(monkeypatch):
    monkeypatch.setattr(HighsSolver, "run", lambda *_: Status.kInfeasible)
    monkeypatch.setattr(HighsSolver, "dual_ray", lambda _: np.array([0.0, 1.0]))
    assert best_bound(two_arcs(0.5)) <= 3
