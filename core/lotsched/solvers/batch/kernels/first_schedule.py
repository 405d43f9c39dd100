"""The schedule that a search starts from: the given runs, and lots of a sensible size for all that they leave open."""

import math

from lotsched.solvers.batch.kernels.edits import allowed_lot, new_run, put
from lotsched.solvers.batch.kernels.jit import inlined, kernel
from lotsched.solvers.batch.kernels.journal import open_move, to_review
from lotsched.solvers.batch.kernels.layout import Search
from lotsched.solvers.batch.kernels.needs import first_need_over, refresh_needs, rounding, runs_out, surplus_of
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
        before = s.runs[run.machine].before
        put(s, r, before, row.end)
        if s.machines[run.machine].loose:
            s.runs[before].gap = max(0.0, row.begin - s.runs[before].end)
            run.gap = max(0.0, s.tally[0].horizon - row.end)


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
    near = product.head
    while True:
        supply = product.opening + s.runs[product.head].quantity
        missing = product.reserve - surplus_of(s, p)
        if missing <= 100 * rounding(supply):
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
    rounds = len(s.runs)
    open_move(s)
    _place_given(s)
    for p in range(len(s.products)):
        refresh_needs(s, p)
        to_review(s, p)
    for p in range(len(s.products)):
        if s.products[p].is_component and s.tally[0].dirty > 0:
            measure(s)
            settle(s, math.inf, rounds)
            refresh_needs(s, p)
        if s.products[p].routings > 0:
            _cover(s, p)
    measure(s)
    settle(s, math.inf, rounds)
