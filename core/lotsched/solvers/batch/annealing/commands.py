"""What Python can ask of the kernels. Importing this module compiles them, or loads them from the cache."""

import math
from collections.abc import Callable

from lotsched.solvers.batch.annealing.cutting import cut_to_fit
from lotsched.solvers.batch.annealing.loading import load
from lotsched.solvers.batch.annealing.loop import anneal
from lotsched.solvers.batch.annealing.selection import any_run, refocus
from lotsched.solvers.batch.annealing.step import edit
from lotsched.solvers.batch.compiled.kernels import entry_point, kernel
from lotsched.solvers.batch.compiled.records import Memory
from lotsched.solvers.batch.state.best import return_to_best
from lotsched.solvers.batch.state.journal import commit, open_move, undo
from lotsched.solvers.batch.state.records import NO_RUN, Search
from lotsched.solvers.batch.timing.propagation import propagate


@kernel
def propose(s: Search) -> None:
    """Makes one move and works it out in full, but neither keeps nor undoes it. That lets a test look at it."""
    refocus(s)
    open_move(s)
    operator, r = s.tickets[0].general, any_run(s)
    s.work.time = s.runs[max(r, 0)].start
    s.work.failed = r == NO_RUN or not (edit(s, operator, r) and propagate(s, math.inf))


_COMMANDS = (load, cut_to_fit, anneal, return_to_best, refocus, propose, commit, undo)
_enter = entry_point(_COMMANDS)


def run_command(memory: Memory, command: Callable[[Search], None]) -> None:
    """It runs without the GIL."""
    _enter(memory.address, _COMMANDS.index(command))
