"""Moves that change how much the runs make. Most aim at the boundary between two needs."""

import math

from lotsched.solvers.batch.kernels.chance import any_size, below, chance, few, uniform
from lotsched.solvers.batch.kernels.edits import allowed_lot, is_free, lift, new_run, put, resize, whole_steps
from lotsched.solvers.batch.kernels.jit import inlined, kernel
from lotsched.solvers.batch.kernels.layout import Search
from lotsched.solvers.batch.kernels.needs import boundary, runs_out, surplus_of
from lotsched.solvers.batch.kernels.placing import any_routing, last_ending_by, seat


@kernel
def _other_size(s: Search, r: int, larger: bool) -> float:
    """A larger or smaller quantity for a run, which may be nothing."""
    run, way = s.runs[r], uniform(s)
    step, sign = s.routings[run.routing].step, 1 if larger else -1
    if way < (0.35 if s.products[run.product].may_be_late else 0.7):
        supply = run.prior + run.quantity - (0.0 if larger else step * (1 - 1e-6))
        quantity = boundary(s, run.product, supply, sign * (1 + few(s, 0.7))) - run.prior
    else:
        quantity = run.quantity + sign * step * math.floor(any_size(s, 1.0, 1 + run.quantity / step))
    return whole_steps(s, run.routing, quantity)


@kernel
def _share(s: Search, early: int, late: int, quantity: float) -> None:
    """Gives the early run a quantity, and the late one the rest of what both make."""
    first, second = s.runs[early], s.runs[late]
    both = first.quantity + second.quantity
    quantity = min(quantity, whole_steps(s, first.routing, both))
    if quantity == first.quantity:
        s.tally[0].failed = True
        return
    resize(s, early, quantity)
    resize(s, late, whole_steps(s, second.routing, both - quantity))
    if second.alive and chance(s, 0.2 if s.products[second.product].may_be_late else 0.55):
        lift(s, late)
        seat(s, late, second.before, runs_out(s, second.product, first.prior + quantity))


@inlined
def _partner(s: Search, r: int) -> int:
    """A later run of the product: most often the next."""
    later = s.runs[r].later
    while s.runs[later].alive and chance(s, 0.15):
        later = s.runs[later].later
    return int(later)


@kernel
def transfer(s: Search, r: int, whole: bool) -> None:
    """Moves quantity between a run and a later one of its product, or merges the two."""
    later = _partner(s, r)
    if not is_free(s, later):
        s.tally[0].failed = True
    elif not whole:
        _share(s, r, later, _other_size(s, r, chance(s, 0.5)))
    elif chance(s, 0.3):
        _share(s, r, later, 0.0)
    else:
        _share(s, r, later, 1e300)
        last = s.runs[r].later
        if is_free(s, last) and not s.tally[0].failed and chance(s, 0.4):
            # Three runs become two.
            _share(s, r, last, _other_size(s, r, chance(s, 0.1)))


@kernel
def split(s: Search, r: int) -> None:
    """Gives the end of a run to a new one, often with the beginning of the next."""
    run = s.runs[r]
    p, later, total = run.product, run.later, run.quantity
    kept = _other_size(s, r, False)
    if chance(s, 0.3):
        kept = whole_steps(s, run.routing, boundary(s, p, run.prior + uniform(s) * total, -1) - run.prior)
    if not 0.0 < kept < total:
        s.tally[0].failed = True
        return
    routing = run.routing if chance(s, 0.6) else any_routing(s, p)
    least = whole_steps(s, routing, s.routings[routing].min_lot)
    way = uniform(s)
    in_place = routing == run.routing and way < (0.3 if s.machines[run.machine].keeps_setup else 0.05)
    if not in_place and total - kept < least < total:
        kept = whole_steps(s, run.routing, total - least)
    added = new_run(s, routing, whole_steps(s, routing, total - kept))
    if added < 0:
        return
    resize(s, r, kept)
    s.runs[added].earlier, s.runs[added].prior = r, run.prior + kept
    if in_place:
        put(s, added, r, run.end)
    elif way > 0.85:
        seat(s, added, r, run.end - (2 * uniform(s) - 0.5) * s.products[p].cover)
    else:
        seat(s, added, r, runs_out(s, p, run.prior + kept))
    if is_free(s, later) and s.runs[added].later == later and chance(s, 0.3):
        _share(s, added, later, _other_size(s, added, True))


@kernel
def change_lot(s: Search, r: int) -> None:
    """Makes more or less in all."""
    run, way = s.runs[r], uniform(s)
    if way < 0.1:
        quantity = 0.0
        while is_free(s, run.later) and chance(s, 0.4):
            resize(s, run.later, 0.0)
    elif way < 0.2 or (way < 0.6 and not s.products[run.product].may_be_late):
        reserve = s.products[run.product].reserve if chance(s, 0.5) else 0.0
        quantity = whole_steps(s, run.routing, run.quantity - surplus_of(s, run.product) + reserve)
    else:
        quantity = _other_size(s, r, chance(s, 0.5))
    s.tally[0].failed = quantity == run.quantity
    resize(s, r, quantity)


@kernel
def add_lot(s: Search) -> float:
    """Adds a run of any product, and returns about when."""
    tally = s.tally[0]
    routing = below(s, len(s.routings))
    limits = s.routings[routing]
    p, m = limits.product, limits.machine
    supply = s.products[p].opening + s.runs[s.products[p].head].quantity
    first, last = max(tally.opens, tally.focus_from), min(tally.horizon, tally.focus_until)
    time = first + uniform(s) * (last - first)
    quantity = any_size(s, max(limits.least, 1e-3 * limits.most), limits.most * (1.0 if chance(s, 0.2) else 0.1))
    if chance(s, 0.5):
        quantity = boundary(s, p, supply, 1 + few(s, 1.5)) - supply
        time = runs_out(s, p, supply) if chance(s, 0.6) else time
    added = new_run(s, routing, allowed_lot(s, routing, quantity))
    if added >= 0:
        time = max(time, tally.opens + s.runs[added].quantity / limits.rate)
        seat(s, added, last_ending_by(s, m, m, time), time)
    return float(time)
