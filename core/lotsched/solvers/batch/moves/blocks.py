"""Blocks: runs that follow each other on a machine, and are moved together."""

from lotsched.solvers.batch.compiled.kernels import kernel
from lotsched.solvers.batch.moves.chance import coin
from lotsched.solvers.batch.moves.edits import insert, remove
from lotsched.solvers.batch.moves.placing import neighbour
from lotsched.solvers.batch.state.records import Search


@kernel
def block_end(s: Search, r: int, campaigns: int, forwards: bool, barrier: int) -> int:
    """The far end of a run's campaign and so many more. It stops short of the machine's head and of the barrier."""
    for _ in range(s.totals.rows):
        following = neighbour(s, r, forwards)
        campaigns -= s.runs[following].routing != s.runs[r].routing
        if campaigns < 0 or following == barrier or not s.runs[following].is_alive:
            break
        r = following
    return r


@kernel
def move_block(s: Search, first: int, last: int, before: int) -> None:
    """To behind a run outside the block."""
    end = s.runs[before].end if coin(s) else s.runs[s.runs[before].after].setup_start
    for _ in range(s.totals.rows):
        following = s.runs[first].after
        if s.runs[first].is_kept:
            s.work.failed = True
            break
        remove(s, first)
        insert(s, first, before, end)
        if first == last:
            break
        before, first = first, following
