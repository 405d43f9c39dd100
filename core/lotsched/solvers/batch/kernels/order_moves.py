"""Moves that change the order of runs, their machine or their idle time."""

import math

from lotsched.solvers.batch.kernels.chance import any_size, chance, few, uniform
from lotsched.solvers.batch.kernels.edits import allowed_lot, is_free, lift, new_run, put, resize
from lotsched.solvers.batch.kernels.jit import inlined, kernel
from lotsched.solvers.batch.kernels.journal import to_retime, to_review
from lotsched.solvers.batch.kernels.layout import TINY, Search
from lotsched.solvers.batch.kernels.needs import runs_out
from lotsched.solvers.batch.kernels.placing import any_routing, last_ending_by, seat
from lotsched.solvers.batch.kernels.tape import take_idle


@inlined
def _step(s: Search, r: int, forwards: bool) -> int:
    return int(s.runs[r].after if forwards else s.runs[r].before)


@kernel
def _stretch_end(s: Search, r: int, more: int, forwards: bool, barrier: int) -> int:
    """The far end of a stretch of so many more campaigns, which stops short of the machine's head and the barrier."""
    while True:
        following = _step(s, r, forwards)
        if following < s.tally[0].first_run or following == barrier:
            return r
        if s.runs[following].routing != s.runs[r].routing:
            more -= 1
            if more < 0:
                return r
        r = following


@kernel
def _carry(s: Search, first: int, last: int, before: int) -> None:
    """Moves a stretch of runs to behind another run."""
    end = s.runs[before].end if chance(s, 0.5) else s.runs[s.runs[before].after].begin
    while True:
        following = s.runs[first].after
        if s.runs[first].pinned:
            s.tally[0].failed = True
            return
        lift(s, first)
        put(s, first, before, end)
        if first == last:
            return
        before, first = first, following


@kernel
def shift(s: Search, r: int) -> None:
    """Carries a stretch past its neighbours, and often another stretch the opposite way."""
    forwards = chance(s, 0.5)
    near = far = r
    if chance(s, 0.7):
        far = _stretch_end(s, r, 0, not forwards, -1) if chance(s, 0.7) else r
        near = _stretch_end(s, r, few(s, 0.8), forwards, -1)
    neighbour = _step(s, near, forwards)
    if neighbour < s.tally[0].first_run:
        s.tally[0].failed = True
        return
    target = _stretch_end(s, neighbour, few(s, 2.5), forwards, -1)
    origin = s.runs[far].before if forwards else s.runs[near].before
    if target != neighbour and chance(s, 0.3):
        inner = _stretch_end(s, target, few(s, 0.6), not forwards, neighbour) if chance(s, 0.7) else target
        if forwards:
            _carry(s, far, near, target)
            _carry(s, inner, target, origin)
        else:
            _carry(s, near, far, inner)
            _carry(s, target, inner, origin)
    elif forwards:
        _carry(s, far, near, target)
    else:
        _carry(s, near, far, s.runs[target].before)


@kernel
def reseat(s: Search, r: int) -> None:
    """Moves a run to about when it is needed."""
    run = s.runs[r]
    lift(s, r)
    seat(s, r, run.before, runs_out(s, run.product, run.prior))


@kernel
def _move_to(s: Search, r: int, routing: int, quantity: float, time: float) -> None:
    resize(s, r, 0.0)
    added = new_run(s, routing, allowed_lot(s, routing, quantity))
    if added >= 0:
        seat(s, added, s.routings[routing].machine, time)


@kernel
def reroute(s: Search, r: int) -> None:
    """Moves a run to another machine, often in exchange for the run that is there."""
    run = s.runs[r]
    routing = any_routing(s, run.product)
    if routing == run.routing:
        reseat(s, r)
        return
    m = s.routings[routing].machine
    other = s.runs[last_ending_by(s, m, m, run.end - uniform(s) * (run.end - run.start))].after
    if is_free(s, other) and chance(s, 0.6):
        product = s.products[s.runs[other].product]
        for back in range(product.first_routing, product.first_routing + product.routings):
            if s.routings[back].machine == run.machine:
                _move_to(s, other, back, s.runs[other].quantity, run.end)
    _move_to(s, r, routing, run.quantity, run.end if chance(s, 0.7) else runs_out(s, run.product, run.prior))


@inlined
def _hours_to_shift(s: Search, r: int, forwards: bool) -> float:
    """Any length of time, or the one that brings the run to a stock count, its need or its neighbour."""
    tally, run = s.tally[0], s.runs[r]
    way, sign = uniform(s), 1.0 if forwards else -1.0
    edge = run.end if chance(s, 0.5) else run.start
    if way < 0.25 and tally.count_hours > 0.0:
        return float((math.floor(sign * edge / tally.count_hours + 1e-6) + 1) * tally.count_hours - sign * edge)
    if way < 0.45:
        return float(sign * (runs_out(s, run.product, run.prior) - edge))
    if way < 0.65:
        return float(run.gap if forwards else run.begin - max(tally.opens, s.runs[run.before].end))
    if way < 0.7 and not forwards:
        return float(s.runs[s.runs[run.machine].after].begin - tally.opens)
    return any_size(s, 1e-5 * tally.horizon, 0.1 * tally.horizon)


@kernel
def slide(s: Search, r: int) -> None:
    """Moves a run in time, and pushes its neighbours."""
    run, forwards = s.runs[r], chance(s, 0.5)
    hours = _hours_to_shift(s, r, forwards)
    loose = s.machines[run.machine].loose
    if hours <= TINY:
        s.tally[0].failed = True
    elif forwards:
        moved = hours - take_idle(s, r, hours, forwards)
        s.tally[0].failed = moved <= TINY
        if loose and chance(s, 0.8):
            to_retime(s, run.before)
            s.runs[run.before].gap += moved
    else:
        to_retime(s, r)
        if loose and s.products[run.product].may_be_late:
            hours -= take_idle(s, run.before, hours, forwards)
        run.gap = s.runs[run.after].begin - run.end + hours


@kernel
def change_cushion(s: Search, r: int) -> None:
    """Lets a run use more or less of the safety stock before it arrives."""
    run, way = s.runs[r], uniform(s)
    to_retime(s, r)
    to_review(s, run.product)
    run.cushion = s.products[run.product].safety * (1.0 if way < 0.5 else 0.0 if way < 0.75 else uniform(s))
