"""Give way: lets other runs have a shared resource first, with no change to any machine's sequence.

line 1: [A]──      →    line 1:    [A]──
line 2:    B──          line 2: B──
"""

from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import kernel
from lotsched.solvers.batch.moves.chance import log_uniform
from lotsched.solvers.batch.state.pending import touch
from lotsched.solvers.batch.state.records import Search


class GiveWayParameters(NamedTuple):
    min_hours: float = 0.3  # by which its priority falls, in typical runs
    max_hours: float = 4.0


PARAMETERS = GiveWayParameters()


@kernel
def give_way(s: Search, r: int) -> None:
    run = s.runs[r]
    if s.routings[run.routing].uses == 0:
        s.work.failed = True
        return
    hours = s.plan.run_hours * log_uniform(s, PARAMETERS.min_hours, PARAMETERS.max_hours)
    touch(s, r)
    run.is_moved = True
    if s.settings.times_forward:
        run.earliest_start += hours
    else:
        run.end -= hours
