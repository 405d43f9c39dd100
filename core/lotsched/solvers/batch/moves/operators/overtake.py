"""Overtake: lets a run pass runs that hold it up on its machine, or sends the first of them behind it.

    A B [C]  →  [C] A B        [A] B C  →  B C [A]

It acts within a critical block, where each run starts as the one before ends. Other changes of order cannot make the
run any earlier (van Laarhoven, Aarts and Lenstra, 1992).
"""

from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import kernel
from lotsched.solvers.batch.moves.blocks import move_block
from lotsched.solvers.batch.moves.chance import coin, geometric
from lotsched.solvers.batch.state.records import Search


class OvertakeParameters(NamedTuple):
    mean_extra_runs: float = 1.5


PARAMETERS = OvertakeParameters()


@kernel
def overtake(s: Search, r: int) -> None:
    run, first = s.runs[r], r
    for _ in range(1 + geometric(s, PARAMETERS.mean_extra_runs)):
        before = s.runs[first].before
        is_held_up = s.runs[first].waits_for == before and s.runs[before].is_alive
        if not is_held_up or run.ready >= s.runs[before].earliest_end + run.setup_hours:
            break
        first = before
    if first == r:
        s.work.failed = True
    elif coin(s):
        move_block(s, r, r, s.runs[first].before)
    else:
        move_block(s, first, first, r)
