"""A run whose start and length are unknowns, and a need that may move with one."""

from typing import NamedTuple

from lotsched.plan import Run
from lotsched.solvers.batch.polish.program import Terms, times
from lotsched.solvers.batch.polish.stretches import Moment, Stretches


class Slot(NamedTuple):
    """`run` is how it stands now, and names its item. The net hours are those of the machine's `stretches`.

    Its output grows at `rate` while it works, and a unit more takes `unit_hours`. For fixed batches those differ.
    """

    run: Run
    stretches: Stretches
    net_setup_start: Terms
    setup_hours: float
    net_start: Terms
    net_end: Terms
    start: Moment
    end: Moment
    quantity: Terms
    rate: float
    unit_hours: float
    is_kept: bool

    def made_by(self, moment: Moment) -> Terms:
        """The output up to a moment within the run."""
        return times(self.stretches.net_of(moment) + times(self.net_start, -1), self.rate)


class Need(NamedTuple):
    """An order or a draw. `now` is the value that `hour` has in the known schedule."""

    now: float
    hour: Terms
    quantity: Terms

    @property
    def moment(self) -> Moment:
        return Moment(self.now, self.hour)
