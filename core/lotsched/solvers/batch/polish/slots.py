"""A run whose start and length are unknowns."""

from typing import NamedTuple

from lotsched.plan import Run
from lotsched.solvers.batch.polish.program import Terms, times


class Slot(NamedTuple):
    """`run` is how it stands now."""

    run: Run
    start: Terms
    quantity: Terms
    rate: float
    is_kept: bool

    @property
    def end(self) -> Terms:
        return self.start + times(self.quantity, 1 / self.rate)
