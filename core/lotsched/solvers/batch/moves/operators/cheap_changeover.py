"""Cheap changeover: exchanges two adjacent blocks of runs, chosen so that the three new changeovers add little.

    A [B C] [D E F] G  →  A [D E F] [B C] G

Once a sequence is good, nearly any other order has far longer changeovers. Looking those up costs far less than timing
a schedule, so this operator sifts many exchanges for each one that it makes.
"""

import math
from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.moves.blocks import block_end, move_block
from lotsched.solvers.batch.moves.chance import below, coin, log_uniform, uniform
from lotsched.solvers.batch.moves.edits import is_free
from lotsched.solvers.batch.moves.placing import neighbour
from lotsched.solvers.batch.rules.setups import setup_after
from lotsched.solvers.batch.state.records import NO_RUN, Search


class CheapChangeoverParameters(NamedTuple):
    max_reach: float = 50.0  # runs in the second block
    min_reach: float = 4.0
    first_blocks: int = 12  # tried at most
    tolerance: float = 1.5  # the mean of what a move may add, in changeovers of the present schedule
    first_cut_slack: float = 1.0  # in the same unit: how much the other two changeovers are expected to win back


PARAMETERS = CheapChangeoverParameters()


@inlined
def _cost(s: Search, before: int, r: int) -> float:
    """Of the changeover between two runs. None follows a machine's last run."""
    if r < s.plan.first_run:
        return 0.0
    setup = setup_after(s, before, s.runs[r].routing)
    return setup.cost + s.settings.changeover_hour_cost * setup.hours


@inlined
def _cost_along(s: Search, first: int, second: int, forwards: bool) -> float:
    return _cost(s, first, second) if forwards else _cost(s, second, first)


@kernel
def _second_block_end(s: Search, first: int, last: int, forwards: bool, reach: int, allowed: float) -> int:
    """Any end of a second block with which the exchange adds no more than allowed, or NO_RUN.

    Both blocks are named in the direction of the search, which may be against the sequence.
    """
    found, count, r = NO_RUN, 0, neighbour(s, last, forwards)
    for _ in range(reach):
        if not is_free(s, r):
            break
        beyond = neighbour(s, r, forwards)
        added = _cost_along(s, r, first, forwards) + _cost_along(s, last, beyond, forwards)
        if added - _cost_along(s, r, beyond, forwards) <= allowed:
            count += 1
            found = r if below(s, count) == 0 else found
        r = beyond
    return found


@kernel
def cheap_changeover(s: Search, r: int) -> None:
    forwards = coin(s)
    first = last = block_end(s, r, 0, not forwards, NO_RUN)
    origin, typical = neighbour(s, first, not forwards), s.work.mean_changeover
    allowed = _cost_along(s, origin, first, forwards) - PARAMETERS.tolerance * typical * math.log(1.0 - uniform(s))
    reach = int(log_uniform(s, PARAMETERS.min_reach, PARAMETERS.max_reach))
    for _ in range(PARAMETERS.first_blocks):
        second = neighbour(s, last, forwards)
        if not is_free(s, second):
            break
        left = allowed + _cost_along(s, last, second, forwards) - _cost_along(s, origin, second, forwards)
        if left + PARAMETERS.first_cut_slack * typical >= 0.0 and s.runs[second].routing != s.runs[last].routing:
            end = _second_block_end(s, first, last, forwards, reach, left)
            if end != NO_RUN and coin(s):
                if forwards:
                    move_block(s, first, last, end)
                else:
                    move_block(s, last, first, s.runs[end].before)
                return
        last = second
    s.work.failed = True
