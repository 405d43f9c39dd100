"""Restore: in a repair, puts a run back as the baseline schedule has it, and often the next changed runs too.

    planned: A 60, B, C        B C [A 80]  →  [A 60] B C

What that adds or takes away goes to another lot of the product.
"""

from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import UNPLANNED
from lotsched.solvers.batch.moves.chance import below, chance, coin
from lotsched.solvers.batch.moves.edits import insert, is_free, new_run, remove, set_quantity, set_routing
from lotsched.solvers.batch.moves.placing import last_ending_by
from lotsched.solvers.batch.rules.lot_sizes import allowed_lot, rounded_up
from lotsched.solvers.batch.state.records import NO_RUN, Search


class RestoreParameters(NamedTuple):
    keep_quantity_share: float = 0.3  # of the moves restore only a run's place
    next_row_share: float = 0.3  # of the moves go on with the next changed run of the baseline
    max_rows: int = 6


PARAMETERS = RestoreParameters()


@inlined
def _lot_for(s: Search, p: int, row: int) -> int:
    """The lot that stands for a planned run, or else perhaps the nearest new one, or else NO_RUN."""
    end, nearest = s.baseline[row].end, NO_RUN
    r = s.runs[s.products[p].head].later
    while s.runs[r].is_alive:
        if is_free(s, r) and s.runs[r].planned == row:
            return r
        is_nearer = nearest == NO_RUN or abs(s.runs[r].end - end) < abs(s.runs[nearest].end - end)
        if is_free(s, r) and s.runs[r].planned == UNPLANNED and is_nearer:
            nearest = r
        r = s.runs[r].later
    return nearest if coin(s) else NO_RUN


@inlined
def _pass_on(s: Search, r: int, quantity: float) -> None:
    """To a neighbouring lot of the product. Balancing sees to it if that cannot take it."""
    other = s.runs[r].later if coin(s) else s.runs[r].earlier
    if is_free(s, other):
        limits = s.routings[s.runs[other].routing]
        rest = rounded_up(s, s.runs[other].routing, s.runs[other].quantity + quantity)
        if rest == 0.0 or limits.min_run <= rest <= limits.max_lot:
            set_quantity(s, other, rest)


@kernel
def _restore_row(s: Search, row: int) -> None:
    planned = s.baseline[row]
    p, m = s.routings[planned.routing].product, s.routings[planned.routing].machine
    r, old_quantity, quantity = _lot_for(s, p, row), 0.0, planned.quantity
    if r == NO_RUN:
        r = new_run(s, planned.routing, quantity)
        if r == NO_RUN:
            return
    else:
        old_quantity = s.runs[r].quantity
        remove(s, r)
        set_routing(s, r, planned.routing)
        if chance(s, PARAMETERS.keep_quantity_share):
            quantity = allowed_lot(s, planned.routing, old_quantity)
    run = s.runs[r]
    run.planned = row
    may_delay = s.products[p].may_be_late or s.products[p].has_buffer
    run.delay = max(0.0, planned.end - run.due) if may_delay and coin(s) else 0.0
    insert(s, r, last_ending_by(s, m, run.before, planned.end if coin(s) else planned.start), planned.end)
    run.latest_end = planned.end
    if quantity != run.quantity:
        set_quantity(s, r, quantity)
    if quantity != old_quantity:
        _pass_on(s, r, old_quantity - quantity)
    s.work.time = planned.start


@kernel
def restore(s: Search, r: int) -> None:
    """It picks among the planned runs that have changed, and ignores `r`."""
    if len(s.lost) == 0:
        s.work.failed = True
        return
    first = below(s, len(s.lost))
    for i in range(first, min(len(s.lost), first + PARAMETERS.max_rows)):
        _restore_row(s, s.lost[i])
        if s.work.failed or not chance(s, PARAMETERS.next_row_share):
            break
