"""Move boundary: moves a lot to any time between its product's lots before and after, and shares their needs anew.

A 60 … [A 40] … … A 50  →  A 80 … … [A 20] … A 50
"""

from lotsched.solvers.batch.compiled.kernels import kernel
from lotsched.solvers.batch.moves.chance import coin, uniform
from lotsched.solvers.batch.moves.edits import is_free, remove
from lotsched.solvers.batch.moves.placing import insert_near
from lotsched.solvers.batch.moves.sizing import take_over_at
from lotsched.solvers.batch.state.records import Search


@kernel
def move_boundary(s: Search, r: int) -> None:
    run = s.runs[r]
    earlier = run.earlier
    if not is_free(s, earlier):
        s.work.failed = True
        return
    low = s.runs[earlier].end
    high = s.runs[run.later].start if s.runs[run.later].is_alive else s.plan.horizon
    remove(s, r)
    insert_near(s, r, run.before, low + (high - low) * 0.5 * (uniform(s) + uniform(s)))
    if run.earlier == earlier:
        take_over_at(s, r, run.end if coin(s) else s.runs[run.after].setup_start - run.hours)
