"""Which bounds to work on, and in what order. Importing this compiles their kernels."""

from collections.abc import Iterator

from lotsched.solvers.batch.bounds.facts import Facts
from lotsched.solvers.batch.bounds.periods import period_program
from lotsched.solvers.batch.bounds.primal_dual import rising_bounds
from lotsched.solvers.batch.bounds.prover import Prover


def bounds_of(prover: Prover) -> Iterator[float]:
    for priced in rising_bounds(period_program(Facts(prover.plan))):
        yield priced.bound
