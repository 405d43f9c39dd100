"""Puts planned lots onto machines, in the order of their planned starts (a serial schedule generation scheme).

A given run stays on its machine. A new lot takes the machine on which it ends first.
"""

import math

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import GRACE
from lotsched.solvers.batch.moves.edits import is_free, link_on_machine, set_routing
from lotsched.solvers.batch.rules.components import end_of_earlier_lots, peg, update_ready
from lotsched.solvers.batch.rules.lot_sizes import allowed_lot
from lotsched.solvers.batch.rules.pauses import hours_between
from lotsched.solvers.batch.rules.setups import setup_after, setup_between, update_setup
from lotsched.solvers.batch.state.queue import dequeue, enqueue
from lotsched.solvers.batch.state.records import Search
from lotsched.solvers.batch.timing.placement import place_earliest


@kernel
def _first_place(s: Search, r: int) -> int:
    """The run to follow on its machine. It sets the earliest times for that place, and notes any overload there.

    The run goes behind the last one that was dispatched, and each kept run that is planned before it or leaves no room.
    """
    run = s.runs[r]
    last = s.runs[run.machine].waits_for
    for _ in range(s.totals.rows):
        s.work.priority = math.inf
        s.work.is_overloaded = place_earliest(s, r, last, setup_after(s, last, run.routing).hours) > 0.0
        kept = s.runs[s.runs[last].after]
        if not kept.is_alive:
            break
        allowed = hours_between(s, run.machine, kept.setup_start, kept.start)
        leaves_setup = setup_between(s, run.routing, kept.routing).hours <= allowed + GRACE
        fits = s.settings.keeps_times or (run.earliest_end <= kept.setup_start + GRACE and leaves_setup)
        if run.start < kept.start and fits:
            break
        last = s.runs[last].after
    return last


@inlined
def _quickest_routing(s: Search, r: int) -> int:
    run = s.runs[r]
    product, planned, best, soonest = s.products[run.product], run.routing, run.routing, math.inf
    for routing in range(product.first_routing, product.first_routing + product.routings):
        if routing == planned or allowed_lot(s, routing, run.quantity) == run.quantity:
            set_routing(s, r, routing)
            _first_place(s, r)
            end = run.earliest_end + (s.plan.horizon if s.work.is_overloaded else 0.0)
            if end < soonest:
                best, soonest = routing, end
    return best


@kernel
def dispatch(s: Search) -> None:
    """While it works, each machine's head keeps the last run that was put on it in `waits_for`."""
    for p in range(len(s.products)):
        if s.products[p].is_component:
            peg(s, p)
    for _ in range(s.work.queued):
        dequeue(s)
    for r in range(s.plan.first_run, s.totals.rows):
        if is_free(s, r):
            enqueue(s, r, s.runs[r].start, False)
    for m in range(len(s.machines)):
        s.runs[m].waits_for = m
    for _ in range(s.work.queued):
        r = dequeue(s)
        run = s.runs[r]
        update_ready(s, r)
        if r >= s.plan.first_run + len(s.given):
            set_routing(s, r, _quickest_routing(s, r))
        link_on_machine(s, r, _first_place(s, r))
        update_setup(s, run)
        run.earlier_lots_end = end_of_earlier_lots(s, run)
        run.ready_is_stale = True
        s.runs[run.machine].waits_for = r
