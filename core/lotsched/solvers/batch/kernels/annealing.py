"""One step of simulated annealing: a random move, all that follows from it, and the choice to keep or undo it."""

import math

from lotsched.solvers.batch.kernels.chance import below, chance, uniform
from lotsched.solvers.batch.kernels.edits import is_free
from lotsched.solvers.batch.kernels.jit import inlined, kernel
from lotsched.solvers.batch.kernels.journal import open_move, undo
from lotsched.solvers.batch.kernels.layout import Search
from lotsched.solvers.batch.kernels.lot_moves import add_lot, change_lot, split, transfer
from lotsched.solvers.batch.kernels.needs import refresh_needs
from lotsched.solvers.batch.kernels.order_moves import change_cushion, reroute, reseat, shift, slide
from lotsched.solvers.batch.kernels.placing import balance, run_of_product_by
from lotsched.solvers.batch.kernels.tape import keep_length
from lotsched.solvers.batch.kernels.timing import measure, settle

# Shares of the moves, summed in the order of `_edit`: for a run that its needs hold in place, for one on a loose
# machine, and for a component's run that follows its user's.
_TIGHT = (0.36, 0.42, 0.70, 0.80, 0.96, 0.98, 0.99)
_LOOSE = (0.17, 0.19, 0.42, 0.50, 0.62, 0.69, 0.88)
_FOLLOW = (0.10, 0.40, 0.72, 0.86, 1.0, 1.0, 1.0)


@inlined
def _any_run(s: Search) -> int:
    tally = s.tally[0]
    for _ in range(8):
        r = tally.first_run + below(s, tally.top - tally.first_run)
        if is_free(s, r):
            return int(r)
    return -1


@inlined
def _edit(s: Search, r: int, following: bool) -> None:
    shares = _FOLLOW if following else _LOOSE if s.machines[s.runs[r].machine].loose else _TIGHT
    product, way = s.products[s.runs[r].product], uniform(s)
    if way >= shares[0] and product.is_component:
        refresh_needs(s, s.runs[r].product)
    if product.dip_cost > 0.0 and chance(s, 0.15):
        if chance(s, 0.5):
            change_cushion(s, r)
        else:
            slide(s, r)
    elif way < shares[0]:
        shift(s, r)
    elif way < shares[1]:
        if product.routings > 1:
            reroute(s, r)
        else:
            reseat(s, r)
    elif way < shares[3]:
        transfer(s, r, way >= shares[2])
    elif way < shares[4]:
        split(s, r)
    elif way < shares[5]:
        reroute(s, r)
    elif way < shares[6]:
        change_lot(s, r)
    else:
        slide(s, r)


@inlined
def _supplier(s: Search, p: int, time: float) -> int:
    """A run of one of a product's components, about when that is drawn."""
    component = s.uses[s.products[p].first_use + below(s, s.products[p].uses)].component
    r = run_of_product_by(s, component, time)
    way = uniform(s)
    return int(s.runs[r].later if way < 0.3 else s.runs[r].earlier if way < 0.45 else r)


@kernel
def try_move(s: Search, temperature: float) -> None:
    tally = s.tally[0]
    cost, fault = tally.cost, tally.fault
    limit = cost + tally.weight * fault - temperature * math.log(1.0 - uniform(s))
    rounds = 12 + len(s.machines)
    open_move(s)
    r = _any_run(s)
    if r < 0 or chance(s, 0.02 if tally.priced else 0.002):
        r = -1
    following = False
    while True:
        if r < 0:
            time = add_lot(s)
        else:
            time = s.runs[r].start
            _edit(s, r, following)
        if not tally.failed:
            balance(s, time)
        if not tally.failed and tally.priced and not following:
            measure(s)
            keep_length(s)
            balance(s, time)
        if tally.failed:
            break
        measure(s)
        follows = r >= 0 and s.products[s.runs[r].product].uses > 0 and chance(s, tally.follow_share)
        if not settle(s, math.inf if follows else limit, rounds):
            break
        if tally.cost + tally.weight * tally.fault <= limit:
            return
        if not follows:
            break
        r = _supplier(s, s.runs[r].product, max(time, s.runs[r].start) if chance(s, 0.5) else s.runs[r].start)
        if not is_free(s, r):
            break
        following = True
    undo(s, cost, fault)
