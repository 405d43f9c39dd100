"""Relocate: moves a block of runs past its neighbours on the machine.

A [B C] D E  →  A D E [B C]
"""

from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import kernel
from lotsched.solvers.batch.moves.blocks import block_end, move_block
from lotsched.solvers.batch.moves.chance import chance, coin, geometric
from lotsched.solvers.batch.moves.placing import neighbour
from lotsched.solvers.batch.moves.sizing import take_over_at
from lotsched.solvers.batch.state.records import NO_RUN, Search


class RelocateParameters(NamedTuple):
    block_share: float = 0.7  # of the moves take whole campaigns, not one run
    mean_extra_campaigns: float = 0.8
    mean_distance: float = 2.5  # in campaigns
    take_over_share: float = 0.3  # of the moves also fit the lot to its new time


PARAMETERS = RelocateParameters()


@kernel
def relocate(s: Search, r: int) -> None:
    forwards = coin(s)
    front = back = r
    if chance(s, PARAMETERS.block_share):
        back = block_end(s, r, 0, not forwards, NO_RUN) if chance(s, PARAMETERS.block_share) else r
        front = block_end(s, r, geometric(s, PARAMETERS.mean_extra_campaigns), forwards, NO_RUN)
    passed = neighbour(s, front, forwards)
    if not s.runs[passed].is_alive:
        s.work.failed = True
        return
    target = block_end(s, passed, geometric(s, PARAMETERS.mean_distance), forwards, NO_RUN)
    if forwards:
        move_block(s, back, front, target)
    else:
        move_block(s, front, back, s.runs[target].before)
    if chance(s, PARAMETERS.take_over_share) and not (s.work.failed or s.products[s.runs[r].product].is_component):
        take_over_at(s, r, s.runs[r].end)
