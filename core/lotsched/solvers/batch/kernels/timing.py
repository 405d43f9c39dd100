"""Timing backwards: each run ends as late as the next setup, its own need and the downtime allow.

Only what a move has disturbed is timed again. While nothing is short, holding cost is a sum over runs: each is charged
for its output until the horizon, and credited for its components from when it draws them.
"""

import math

from lotsched.solvers.batch.kernels.jit import inlined, kernel
from lotsched.solvers.batch.kernels.journal import charge, save, to_price, to_retime, to_review
from lotsched.solvers.batch.kernels.layout import TINY, Search
from lotsched.solvers.batch.kernels.needs import review
from lotsched.solvers.batch.kernels.shortage import price_shortage

_GRACE = 1e-7


@inlined
def slot_between(s: Search, first: int, second: int) -> int:
    """Where the setup between two routings of a machine is listed."""
    if first == second and s.machines[s.routings[first].machine].keeps_setup:
        return 0
    return int(s.routings[first].row + s.routings[second].column)


@inlined
def setup_slot(s: Search, before: int, routing: int) -> int:
    if before < s.tally[0].first_run:
        return int(s.machines[before].row + s.routings[routing].column)
    return slot_between(s, s.runs[before].routing, routing)


@inlined
def _hours_after(s: Search, time: float) -> float:
    """The hours charged for a unit that is in stock from `time` on."""
    tally = s.tally[0]
    if tally.count_hours == 0.0:
        return float(tally.horizon - time)
    return float((tally.counts + 1 - max(1, math.ceil((time - _GRACE) / tally.count_hours))) * tally.count_hours)


@inlined
def _unit_hours(s: Search, start: float, end: float, quantity: float) -> float:
    tally = s.tally[0]
    every = tally.count_hours
    if every == 0.0:
        return float(quantity * (tally.horizon - 0.5 * (start + end)))
    first, whole = math.floor(start / every) + 1, math.ceil(end / every)
    during = (whole - first) * (0.5 * (first + whole - 1) * every - start) / (end - start)
    return float(quantity * every * (during + tally.counts + 1 - whole))


@inlined
def _clear_of_downtime(s: Search, m: int, end: float, length: float) -> float:
    machine = s.machines[m]
    low, high = machine.first_stop, machine.first_stop + machine.stops
    while low < high:
        middle = (low + high) >> 1
        if s.stops[middle].first < end:
            low = middle + 1
        else:
            high = middle
    for i in range(low - 1, machine.first_stop - 1, -1):
        if s.stops[i].second <= end - length + TINY:
            break
        end = min(end, s.stops[i].first)
    return end


@inlined
def _stays_between_counts(s: Search, r: int, start: float, end: float) -> bool:
    run, every = s.runs[r], s.tally[0].count_hours
    product = s.products[run.product]
    if every == 0.0 or product.dip_cost + product.overdue_cost > 0.0:
        return False
    count = math.ceil((max(end, run.end) + product.transport_hours) / every)
    return bool(min(start, run.start) + product.transport_hours >= (count - 1) * every)


@inlined
def _time_run(s: Search, r: int) -> float:
    """Times and prices one run, and returns how much later it now begins."""
    tally, run = s.tally[0], s.runs[r]
    routing, product, before = s.routings[run.routing], s.products[run.product], s.runs[run.before]
    fault, was = run.lack, run.begin
    if run.pinned:
        fault += max(0.0, run.end - run.need - _GRACE) + max(0.0, run.setup_hours - (run.start - run.begin) - _GRACE)
    else:
        hours = run.quantity / routing.rate
        end = min(s.runs[run.after].begin - run.gap, run.need)
        end = _clear_of_downtime(s, run.machine, end, hours + run.setup_hours)
        if product.is_priced and not _stays_between_counts(s, r, end - hours, end):
            to_price(s, run.product)
        run.end, run.start, run.begin = end, end - hours, end - hours - run.setup_hours
        if before.pinned or run.before < tally.first_run:
            early = max(tally.opens, before.end) - run.begin
            fault += early if early > TINY else 0.0
    if (before.pinned or run.before < tally.first_run) and s.machines[run.machine].loose:
        save(s, run.before)
        before.gap = max(0.0, run.begin - max(tally.opens, before.end))
    credit = 0.0
    for u in range(product.first_use, product.first_use + product.uses):
        use = s.uses[u]
        held = _hours_after(s, max(0.0, run.start - use.lead))
        credit += s.products[use.component].holding * use.per * run.quantity * held
        to_review(s, use.component)
    tally.hope += max(0.0, run.credit - credit)
    run.credit = credit
    holding = product.holding * _unit_hours(s, run.start, run.end, run.quantity)
    charge(s, r, holding - credit + run.setup_cost + routing.unit_cost * run.quantity + routing.run_charge, fault)
    return float(run.begin - was)


@inlined
def _latest_first(s: Search) -> None:
    """Shell's sort, since the list is mostly a few runs but at first holds them all."""
    lists, count = s.lists, s.tally[0].dirty
    stride = count
    while stride > 1:
        stride = stride >> 2 | 1
        for i in range(stride, count):
            r, j = lists[i].run, i
            while j >= stride and s.runs[lists[j - stride].run].end < s.runs[r].end:
                lists[j].run = lists[j - stride].run
                j -= stride
            lists[j].run = r


@inlined
def _retime(s: Search, limit: float) -> bool:
    """Times each waiting run and those that it displaces. Gives up once the cost can only end over the limit."""
    tally = s.tally[0]
    _latest_first(s)
    for i in range(tally.dirty):
        r = s.lists[i].run
        if not s.runs[r].dirty:
            continue
        while r >= tally.first_run:
            run = s.runs[r]
            save(s, r)
            if run.dirty:
                run.dirty = False
                tally.pending -= 1
            if not run.alive:
                break
            later = _time_run(s, r)
            r = run.before
            if tally.pending == 0 and later <= 0.0 and tally.cost - tally.hope > limit:
                return False
            before = s.runs[r]
            if not before.dirty and (abs(later) < 1e-12 or before.need <= min(before.end, run.begin - before.gap)):
                break
    tally.dirty = 0
    return True


@kernel
def measure(s: Search) -> None:
    """Works out the setup of each waiting run, and whether its campaign reaches the least lot."""
    tally = s.tally[0]
    i = 0
    while i < tally.dirty:
        r = s.lists[i].run
        run = s.runs[r]
        i += 1
        if not run.alive:
            continue
        setup = s.setups[setup_slot(s, run.before, run.routing)]
        run.setup_hours, run.setup_cost = setup.first, setup.second
        routing = s.routings[run.routing]
        if routing.min_lot > routing.least:
            run.lack = 0.0
            while s.runs[s.runs[r].before].routing == run.routing:
                r = s.runs[r].before
            missing, member = routing.min_lot * (1 - 1e-10), r
            while s.runs[member].routing == run.routing and missing > 0.0:
                missing -= s.runs[member].quantity
                member = s.runs[member].after
            lack = missing / routing.rate + 1e-3 if missing > 0.0 else 0.0
            if lack != s.runs[r].lack:
                to_retime(s, r)
                s.runs[r].lack = lack


@kernel
def _charge_knock_on(s: Search) -> None:
    """Charges each machine that begins too early for all the needs that it would miss if it began on time.

    The early start alone shows only the worst of them, and would give no reward for curing one of several.
    """
    for m in range(len(s.machines)):
        head = s.runs[m]
        r, missed = head.after, 0.0
        while s.runs[r].pinned:
            r = s.runs[r].after
        delay = max(head.end, s.runs[s.runs[r].before].end) - s.runs[r].begin
        while r != m and delay > TINY and not s.runs[r].pinned:
            run = s.runs[r]
            missed += max(0.0, run.end + delay - run.need)
            r = run.after
            delay -= s.runs[r].begin - run.end
        if missed != head.fault:
            save(s, m)
            charge(s, m, 0.0, missed)


@kernel
def settle(s: Search, limit: float, rounds: int) -> bool:
    """Works out all that follows from the edits so far, stage by stage. False means that the move is hopeless."""
    tally = s.tally[0]
    if tally.priced:
        limit = math.inf
    for _ in range(rounds):
        for i in range(tally.queued):
            s.products[s.lists[i].review].queued = False
            review(s, s.lists[i].review)
        tally.queued = 0
        if not _retime(s, limit):
            return False
        if tally.queued == 0:
            for i in range(tally.to_price):
                s.products[s.lists[i].price].to_price = False
                price_shortage(s, s.lists[i].price)
            tally.to_price = 0
            if tally.fault > TINY:
                _charge_knock_on(s)
            return True
    return False
