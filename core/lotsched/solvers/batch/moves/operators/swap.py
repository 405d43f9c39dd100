"""Swap: exchanges two blocks of runs on a machine.

A [B] C [D E] F  →  A [D E] C [B] F
"""

from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.moves.blocks import block_end, move_block
from lotsched.solvers.batch.moves.chance import chance, geometric
from lotsched.solvers.batch.rules.lot_sizes import campaign_start
from lotsched.solvers.batch.state.records import NO_RUN, Search


class SwapParameters(NamedTuple):
    block_share: float = 0.7  # of the blocks are whole campaigns, not one run
    mean_extra_campaigns: float = 0.7
    mean_distance: float = 2.5  # in campaigns


PARAMETERS = SwapParameters()


@inlined
def _block_from(s: Search, r: int) -> int:
    if chance(s, PARAMETERS.block_share):
        return block_end(s, r, geometric(s, PARAMETERS.mean_extra_campaigns), True, NO_RUN)
    return r


@kernel
def swap(s: Search, r: int) -> None:
    first = campaign_start(s, r) if chance(s, PARAMETERS.block_share) else r
    last = _block_from(s, r)
    between = s.runs[last].after
    if s.runs[between].is_alive:
        between = block_end(s, between, geometric(s, PARAMETERS.mean_distance), True, NO_RUN)
    other_first = s.runs[between].after
    if not (s.runs[between].is_alive and s.runs[other_first].is_alive):
        s.work.failed = True
        return
    other_last, origin = _block_from(s, other_first), s.runs[first].before
    move_block(s, first, last, other_last)
    move_block(s, other_first, other_last, origin)
