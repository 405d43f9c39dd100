"""Transfer: moves quantity between a lot and a later one of its product.

A 60 … A 40  →  A 80 … A 20
"""

from lotsched.solvers.batch.compiled.kernels import kernel
from lotsched.solvers.batch.moves.chance import coin
from lotsched.solvers.batch.moves.edits import is_free
from lotsched.solvers.batch.moves.sizing import later_partner, other_size, share_out
from lotsched.solvers.batch.state.records import Search


@kernel
def transfer(s: Search, r: int) -> None:
    later = later_partner(s, r)
    if is_free(s, later):
        share_out(s, r, later, other_size(s, r, coin(s)))
    else:
        s.work.failed = True
