"""Postpone: moves a run that may be late to a later place, past when its lot is needed.

    [A] B C, with A's lids arriving as C ends  →  B C [A], with A late

Under backward timing nothing else lets a run wait for a receipt, or leave a crowded stretch at the price of lateness.
"""

from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import GRACE
from lotsched.solvers.batch.moves.chance import chance, coin, log_uniform, uniform
from lotsched.solvers.batch.moves.edits import insert, is_free, new_run, remove, set_quantity
from lotsched.solvers.batch.moves.placing import last_ending_by
from lotsched.solvers.batch.rules.lot_sizes import rounded_down, rounded_up
from lotsched.solvers.batch.rules.needs import needed_before, runs_out
from lotsched.solvers.batch.rules.pauses import end_after
from lotsched.solvers.batch.state.records import NO_RUN, Search


class PostponeParameters(NamedTuple):
    min_hours: float = 0.2  # in typical runs
    max_hours: float = 6.0
    split_share: float = 0.5  # of the runs that lack a component leave behind what can be made without it
    pass_on_share: float = 0.5  # of the moves at a shortage pass a part to the next lot instead, where that is possible


PARAMETERS = PostponeParameters()


@inlined
def _lacking_component(s: Search, r: int) -> int:
    """A component of the run that leaves some draw short, or -1."""
    product = s.products[s.runs[r].product]
    for i in range(product.first_input, product.first_input + product.inputs):
        if s.stocks[s.inputs[i].component].short_draw >= 0:
            return s.inputs[i].component
    return -1


@inlined
def _end_of_shortage(s: Search, p: int, time: float) -> float:
    """The first arrival after a time that makes up for all that has been needed before it."""
    product = s.products[p]
    r, supply = s.runs[product.head].later, product.opening_stock
    while s.runs[r].is_alive:
        arrives, supply = s.runs[r].end + product.transport_hours, supply + s.runs[r].quantity
        if arrives > time + GRACE and supply >= needed_before(s, p, arrives) - product.tolerance:
            return arrives
        r = s.runs[r].later
    return s.plan.horizon


@inlined
def _passes_to_next_lot(s: Search, r: int, component: int, shortage_ends: float) -> bool:
    """Gives what is short, or some of it, to a next lot that starts after the shortage. That lot keeps its time."""
    run, need = s.runs[r], s.needs[s.stocks[component].short_draw]
    later = s.runs[run.later]
    if not (is_free(s, run.later) and s.products[run.product].may_be_late):
        return False
    if not run.start <= s.runs[need.run].start < shortage_ends <= later.start:
        return False
    short = s.stocks[component].draw_shortage / need.per_unit * (1.0 if coin(s) else uniform(s))
    passed = run.quantity - rounded_down(s, run.routing, max(0.0, run.quantity - short))
    set_quantity(s, run.later, rounded_up(s, later.routing, later.quantity + passed))
    later.delay = max(0.0, later.end - runs_out(s, run.product, later.supplied_before - passed))
    set_quantity(s, r, run.quantity - passed)
    return True


@kernel
def postpone(s: Search, r: int) -> None:
    """If one of the run's components leaves a draw short, it postpones that draw's run until there is enough."""
    start = s.runs[r].start + s.plan.run_hours * log_uniform(s, PARAMETERS.min_hours, PARAMETERS.max_hours)
    component, rest = _lacking_component(s, r), 0.0
    if component >= 0:
        need = s.needs[s.stocks[component].short_draw]
        shortage_ends = _end_of_shortage(s, component, need.time)
        if chance(s, PARAMETERS.pass_on_share) and _passes_to_next_lot(s, r, component, shortage_ends):
            return
        r, start = need.run, shortage_ends + need.lead_hours
        rest = s.stocks[component].draw_shortage / need.per_unit if chance(s, PARAMETERS.split_share) else 0.0
    run = s.runs[r]
    if not (is_free(s, r) and s.products[run.product].may_be_late):
        s.work.failed = True
        return
    kept, supplied = rounded_down(s, run.routing, run.quantity - rest), run.supplied_before
    if 0.0 < kept < run.quantity:
        quantity = rounded_up(s, run.routing, run.quantity - kept)
        set_quantity(s, r, kept)
        r, supplied = new_run(s, run.routing, quantity), supplied + kept
        if r == NO_RUN:
            return
    else:
        remove(s, r)
    moved = s.runs[r]
    end = end_after(s, moved.machine, start, moved.hours)
    insert(s, r, last_ending_by(s, moved.machine, run.before, end if coin(s) else start), end)
    moved.delay = max(0.0, end - runs_out(s, moved.product, supplied))
