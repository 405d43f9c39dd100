import pytest

from lotsched.solvers.batch.moves.table import OPERATORS
from lotsched.solvers.batch.search.approach import Timing
from tests.solvers.batch.moves.workbench import check_operator

CASES = [
    pytest.param(operator.apply, timing, id=f"{operator.apply.__name__}-{timing.name.lower()}")
    for operator in OPERATORS
    for timing in (Timing.BACKWARD, Timing.FORWARD, Timing.BOTH)
    if (operator.backward if timing is Timing.BACKWARD else operator.forward)
]


@pytest.mark.parametrize(("operator", "timing"), CASES)
def test_it_keeps_the_invariants_is_undone_exactly_and_costs_what_the_audit_does(operator, timing):
    counts = check_operator(operator, timing)
    assert counts.made >= 10 and counts.audited >= 5
