"""Reinsert: moves a run to about when its lot is needed.

[A] B C D, with A needed as C ends  →  B C [A] D
"""

from lotsched.solvers.batch.compiled.kernels import kernel
from lotsched.solvers.batch.moves.edits import remove
from lotsched.solvers.batch.moves.placing import insert_near
from lotsched.solvers.batch.rules.needs import runs_out
from lotsched.solvers.batch.state.records import Search


@kernel
def reinsert(s: Search, r: int) -> None:
    run = s.runs[r]
    remove(s, r)
    run.delay = 0.0
    insert_near(s, r, run.before, runs_out(s, run.product, run.supplied_before))
