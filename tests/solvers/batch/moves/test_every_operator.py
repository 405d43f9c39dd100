import math
from threading import Event

import pytest

from lotsched.solvers.batch.candidates import audited
from lotsched.solvers.batch.conversion import given_rows, runs_of
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.moves.operators.restore import restore
from lotsched.solvers.batch.moves.table import OPERATORS, Choice
from lotsched.solvers.batch.search.annealer import Annealer
from lotsched.solvers.batch.search.approach import Approach, Goal, Timing
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.job import Job
from tests.solvers.batch.moves.workbench import check_operator
from tests.support import case

CASES = [
    pytest.param(operator.apply, timing, id=f"{operator.apply.__name__}-{timing.name.lower()}")
    for operator in OPERATORS
    for timing in (Timing.BACKWARD, Timing.FORWARD, Timing.BOTH)
    if (operator.backward if timing is Timing.BACKWARD else operator.forward) and operator.choice is not Choice.BASELINE
]


@pytest.mark.parametrize(("operator", "timing"), CASES)
def test_it_keeps_the_invariants_is_undone_exactly_and_costs_what_the_audit_does(operator, timing):
    counts = check_operator(operator, timing)
    assert counts.made >= 10 and counts.audited >= 5


@pytest.mark.parametrize("timing", [Timing.BACKWARD, Timing.BOTH])
def test_so_does_restore_in_a_repair_where_the_other_operators_make_the_changes(timing):
    counts = check_operator(restore, timing, repairs=True)
    assert counts.made >= 10 and counts.audited >= 5


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("timing", [Timing.FORWARD, Timing.BOTH])
def test_lateness_is_still_the_audits_after_many_moves_on_a_tight_plant(timing, seed):
    plan = case("tight-160")
    model = Model(plan)
    annealer = Annealer(model, Approach(Goal.ON_TIME, timing), given_rows(model), seed, 0.0)
    for _ in range(5):
        annealer.anneal(Budget(Job(plan, math.inf, max_moves=1), Event(), 6_000, math.inf))
        lateness = audited(model, runs_of(model, annealer.best_rows())).rank.lateness
        assert annealer.violation or annealer.rank.lateness == pytest.approx(lateness, abs=1e-6)
