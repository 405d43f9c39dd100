"""One step of simulated annealing: a random move, all that follows from it, and the choice to keep or undo it.

A move that raises cost + weight × fault by Δ is kept with the odds exp(−Δ / temperature) (Kirkpatrick, Gelatt and
Vecchi, 1983). The highest acceptable value is drawn first, so that timing can give up as soon as it is passed.

A run can be split in many ways, but merged back in only one, so a given merge is proposed far more often than the
split that undoes it. Left alone, that settles on too few runs. So each added setup multiplies the odds by
exp(run_bonus), which stands for the ratio of proposals in Hastings's rule.
"""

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
from lotsched.solvers.batch.kernels.refitting import refit, refit_components, relocate
from lotsched.solvers.batch.kernels.tape import keep_length
from lotsched.solvers.batch.kernels.timing import measure, settle

# Shares of the moves, summed in the order of `_edit`: for a run that its needs hold in place, for one on a loose
# machine, and for a component's run that follows its user's.
_TIGHT = (0.28, 0.37, 0.53, 0.64, 0.80, 0.97, 0.985)
_LOOSE = (0.20, 0.33, 0.49, 0.58, 0.69, 0.76, 0.89)
_FOLLOW = (0.15, 0.50, 0.65, 0.80, 0.92, 1.0, 1.0)
_FOLLOW_SHARE = 0.35
_MOST_DRAWS = 200
_MOST_LET_OFF = 0.7


@inlined
def _any_run(s: Search) -> int:
    """A run that may be moved, if possible within the focus, or else -1."""
    tally = s.tally[0]
    found = -1
    for _ in range(_MOST_DRAWS if tally.top > tally.first_run else 0):
        r = tally.first_run + below(s, tally.top - tally.first_run)
        if is_free(s, r):
            found = r
            if s.runs[r].end >= tally.focus_from and s.runs[r].begin <= tally.focus_until:
                break
    return int(found)


@inlined
def _edit(s: Search, r: int, following: bool) -> None:
    run, way = s.runs[r], uniform(s)
    p, loose = run.product, s.machines[run.machine].loose
    product = s.products[p]
    shares = _FOLLOW if following else _LOOSE if loose else _TIGHT
    if way >= shares[0] and product.is_component:
        refresh_needs(s, p)
    if product.gains_early and chance(s, 0.12):
        if product.dip_cost > 0.0 and chance(s, 0.5):
            change_cushion(s, r)
        else:
            slide(s, r)
    elif way < shares[0]:
        shift(s, r)
        if chance(s, 0.3) and not (s.tally[0].failed or product.is_component):
            refit(s, r, run.end)
    elif way < shares[1]:
        reroute(s, r)
    elif way < shares[3]:
        transfer(s, r, way >= shares[2])
    elif way < shares[4]:
        split(s, r)
    elif way < shares[5]:
        relocate(s, r)
    elif way < shares[6]:
        change_lot(s, r)
    elif loose or run.gap > 0.0:
        slide(s, r)
    else:
        reseat(s, r)
    if product.uses > 0 and not s.tally[0].failed and chance(s, 0.6):
        refit_components(s, p)


@inlined
def _supplier(s: Search, p: int, time: float) -> int:
    """A run of one of a product's components, about when that is drawn."""
    component = s.uses[s.products[p].first_use + below(s, s.products[p].uses)].component
    r = run_of_product_by(s, component, time)
    way = uniform(s)
    return int(s.runs[r].later if way < 0.3 else s.runs[r].earlier if way < 0.45 else r)


@inlined
def _bonus(s: Search, each: float) -> float:
    """What the move's new setups are let off. None becomes nearly free, or runs would multiply without end."""
    bonus = 0.0
    for i in range(s.tally[0].saved):
        was = s.journal[i]
        run = s.runs[was.slot]
        bonus += min(each, _MOST_LET_OFF * run.setup_cost) if run.alive else 0.0
        bonus -= min(each, _MOST_LET_OFF * was.setup_cost) if was.alive else 0.0
    return bonus


@kernel
def try_move(s: Search, temperature: float) -> None:
    """A move that does not pay alone may get a second chance, together with a move of a component."""
    tally = s.tally[0]
    cost, fault = tally.cost, tally.fault
    limit = cost + tally.weight * fault - temperature * math.log(1.0 - uniform(s))
    rounds = 12 + len(s.machines)
    open_move(s)
    r = -1 if chance(s, 0.02 if tally.priced else 0.002) else _any_run(s)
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
        follows = r >= 0 and s.products[s.runs[r].product].uses > 0 and chance(s, _FOLLOW_SHARE)
        highest = limit + _bonus(s, tally.run_bonus * temperature)
        if not settle(s, math.inf if follows else highest, rounds):
            break
        if tally.cost + tally.weight * tally.fault <= highest:
            return
        if not follows:
            break
        r = _supplier(s, s.runs[r].product, max(time, s.runs[r].start) if chance(s, 0.5) else s.runs[r].start)
        if not is_free(s, r):
            break
        following = True
    undo(s, cost, fault)
