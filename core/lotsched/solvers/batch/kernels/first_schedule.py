"""The schedule that a search starts from: the given runs, and lots of a sensible size for all that they leave open."""

import math

from lotsched.solvers.batch.kernels.edits import allowed_lot, new_run, put
from lotsched.solvers.batch.kernels.jit import inlined, kernel
from lotsched.solvers.batch.kernels.journal import open_move, to_review
from lotsched.solvers.batch.kernels.layout import NO_FAULT, Search
from lotsched.solvers.batch.kernels.needs import (
    first_need_over,
    needed_before,
    refresh_needs,
    review,
    rounding,
    runs_out,
    surplus_of,
)
from lotsched.solvers.batch.kernels.placing import last_ending_by
from lotsched.solvers.batch.kernels.timing import measure, settle


@inlined
def _place_given(s: Search) -> None:
    for i in range(len(s.given)):
        row = s.given[i]
        r = new_run(s, row.routing, row.quantity)
        if r < 0:
            continue
        run = s.runs[r]
        run.pinned, run.begin, run.start, run.end = row.pinned, row.begin, row.start, row.end
        put(s, r, s.runs[run.machine].before, row.end)
        run.start, run.end = row.start, row.end


@inlined
def _stock_left(s: Search, r: int) -> float:
    """The least stock that a run finds, from when it begins to arrive until it has."""
    run = s.runs[r]
    product = s.products[run.product]
    arrives = run.end + product.transport_hours
    if not product.continuous:
        return float(run.prior - needed_before(s, run.product, arrives))
    least = math.inf
    for j in range(product.first_need, product.first_need + product.needs):
        if s.needs[j].time < arrives:
            to_come = min(run.quantity, (arrives - s.needs[j].time) * s.routings[run.routing].rate)
            least = min(least, run.prior + run.quantity - to_come - s.needs[j].total)
    return least


@inlined
def _keep_given_hours(s: Search) -> None:
    """Gives the runs the use of safety stock and the idle time that leave them where they were, if that matters."""
    tally = s.tally[0]
    for p in range(len(s.products)):
        review(s, p)
    for r in range(tally.first_run, tally.top):
        if s.runs[r].alive and s.runs[r].cushion > 0.0:
            s.runs[r].cushion = min(max(0.0, _stock_left(s, r)), s.runs[r].cushion)
    for p in range(len(s.products)):
        review(s, p)
    for r in range(tally.first_run, tally.top):
        run = s.runs[r]
        if run.alive and (
            s.machines[run.machine].loose or (s.products[run.product].gains_early and run.end < run.need - NO_FAULT)
        ):
            run.gap = max(0.0, s.runs[run.after].begin - run.end)


@inlined
def _least_busy_routing(s: Search, p: int, quantity: float) -> int:
    """Machine heads count the hours given out so far in `quantity`."""
    product = s.products[p]
    best, least = product.first_routing, math.inf
    for routing in range(product.first_routing, product.first_routing + product.routings):
        hours = s.runs[s.routings[routing].machine].quantity + quantity / s.routings[routing].rate
        if hours < least:
            best, least = routing, hours
    return int(best)


@inlined
def _cover(s: Search, p: int) -> None:
    product = s.products[p]
    last = product.first_need + product.needs
    near, most = product.head, product.speed * product.routings * s.tally[0].horizon
    while True:
        supply = product.opening + s.runs[product.head].quantity
        missing = product.reserve - surplus_of(s, p)
        if missing <= 100 * rounding(supply) or supply - product.opening > most:
            return
        due = runs_out(s, p, supply)
        j = first_need_over(s, p, supply - product.safety)
        while j + 1 < last and s.needs[j + 1].time < due + product.transport_hours + product.cover:
            j += 1
        quantity = missing if j + 1 >= last else min(missing, s.needs[j].total + product.safety - supply)
        routing = _least_busy_routing(s, p, quantity)
        r = new_run(s, routing, allowed_lot(s, routing, quantity))
        if r < 0:
            return
        m = s.runs[r].machine
        s.runs[m].quantity += s.runs[r].quantity / s.routings[routing].rate
        put(s, r, last_ending_by(s, m, near, due), due)
        near = r


@kernel
def build(s: Search) -> None:
    """Products come before their components, so each one's needs are known when its turn comes."""
    rounds = 10_000
    open_move(s)
    _place_given(s)
    for p in range(len(s.products)):
        refresh_needs(s, p)
        to_review(s, p)
    _keep_given_hours(s)
    for p in range(len(s.products)):
        if s.products[p].is_component:
            if s.tally[0].dirty > 0:
                measure(s)
                settle(s, math.inf, rounds)
            refresh_needs(s, p)
        _cover(s, p)
    measure(s)
    settle(s, math.inf, rounds)
