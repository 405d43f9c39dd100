"""Merge: makes one lot of two, or two of three.

A 60 … A 40  →  A 100 …
"""

import math
from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import kernel
from lotsched.solvers.batch.moves.chance import chance
from lotsched.solvers.batch.moves.edits import is_free
from lotsched.solvers.batch.moves.sizing import later_partner, other_size, share_out
from lotsched.solvers.batch.state.records import Search


class MergeParameters(NamedTuple):
    into_later_share: float = 0.3
    three_lots_share: float = 0.4  # of the merges into the earlier lot pass a part on to a third
    larger_share: float = 0.1  # of those take a part from the third instead


PARAMETERS = MergeParameters()


@kernel
def merge(s: Search, r: int) -> None:
    later = later_partner(s, r)
    if chance(s, PARAMETERS.into_later_share):
        share_out(s, r, later, 0.0)
        return
    share_out(s, r, later, math.inf)
    third = s.runs[r].later
    if is_free(s, third) and not s.work.failed and chance(s, PARAMETERS.three_lots_share):
        share_out(s, r, third, other_size(s, r, chance(s, PARAMETERS.larger_share)))
