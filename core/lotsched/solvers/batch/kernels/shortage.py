"""The price of a product's shortage, and of its dips under the safety stock."""

import math

from lotsched.solvers.batch.kernels.jit import inlined, kernel
from lotsched.solvers.batch.kernels.journal import charge, save
from lotsched.solvers.batch.kernels.layout import SHORT_ORDER_WAIT, UNMET_WAIT, Search
from lotsched.solvers.batch.kernels.needs import needed_before

_GRACE = 1e-7


@inlined
def _add_event(s: Search, count: int, time: float, jump: float, slope: float) -> int:
    events = s.events
    i = count
    while i > 0 and events[i - 1].time > time:
        events[i] = events[i - 1]
        i -= 1
    events[i].time, events[i].jump, events[i].slope = time, jump, slope
    return count + 1


@inlined
def _list_arrivals(s: Search, p: int) -> int:
    product = s.products[p]
    count = 0
    r = s.runs[product.head].later
    while r != product.head:
        run = s.runs[r]
        if product.continuous:
            rate = s.routings[run.routing].rate
            count = _add_event(s, count, run.start + product.transport_hours, 0.0, rate)
            count = _add_event(s, count, run.end + product.transport_hours, 0.0, -rate)
        else:
            count = _add_event(s, count, run.end + product.transport_hours, run.quantity, 0.0)
        r = run.later
    return count


@inlined
def _area_under_zero(left: float, right: float, width: float) -> float:
    """Stock only rises between events, so `left` is at most `right`."""
    if left >= 0.0:
        return 0.0
    return -0.5 * (left + right) * width if right <= 0.0 else 0.5 * left * left / (right - left) * width


@kernel
def _integrated(s: Search, p: int, arrivals: int, floor: float, wait: float) -> float:
    """Unit-hours under a floor. What a need lacks when it falls due counts for `wait` hours more."""
    product, horizon = s.products[p], s.tally[0].horizon
    j, last = product.first_need, product.first_need + product.needs
    level, slope, now, area, i = product.opening - floor, 0.0, 0.0, 0.0, 0
    while True:
        arrives = s.events[i].time if i < arrivals else math.inf
        due = s.needs[j].time if j < last else math.inf
        time = min(arrives, due, horizon)
        if time > now:
            area += _area_under_zero(level, level + slope * (time - now), time - now)
            level += slope * (time - now)
            now = time
        if min(arrives, due) > horizon + _GRACE:
            return area + (max(0.0, -level) * UNMET_WAIT * horizon if wait else 0.0)
        if arrives <= due + _GRACE:
            level += s.events[i].jump + s.events[i].slope * (now - arrives)
            slope += s.events[i].slope
            i += 1
        else:
            level -= s.needs[j].quantity
            area += wait * min(max(0.0, -level), s.needs[j].quantity)
            j += 1


@inlined
def _counted(s: Search, p: int, arrivals: int) -> float:
    """Unit-hours of shortage, as counted."""
    product, tally = s.products[p], s.tally[0]
    j, last = product.first_need, product.first_need + product.needs
    base, slope, short, i = product.opening, 0.0, 0.0, 0
    for k in range(1, int(tally.counts) + 1):
        now = k * tally.count_hours
        while i < arrivals and s.events[i].time <= now + _GRACE:
            base += s.events[i].jump - s.events[i].slope * s.events[i].time
            slope += s.events[i].slope
            i += 1
        while j < last and s.needs[j].time <= now + _GRACE:
            base -= s.needs[j].quantity
            j += 1
        short += max(0.0, -base - slope * now)
    return float(short * tally.count_hours)


@kernel
def price_shortage(s: Search, p: int) -> None:
    product = s.products[p]
    arrivals = _list_arrivals(s, p)
    cost = 0.0
    if product.shortage_cost > 0.0:
        counted = s.tally[0].count_hours > 0.0
        cost += product.shortage_cost * (_counted(s, p, arrivals) if counted else _integrated(s, p, arrivals, 0.0, 0.0))
    if product.dip_cost > 0.0:
        cost += product.dip_cost * _integrated(s, p, arrivals, product.safety, 0.0)
    if product.overdue_cost > 0.0:
        horizon = s.tally[0].horizon
        if product.is_firm:
            cost += product.overdue_cost * _integrated(s, p, arrivals, 0.0, SHORT_ORDER_WAIT * horizon)
        if product.closing > 0.0:
            lacking = needed_before(s, p, math.inf) + product.closing - product.opening - s.runs[product.head].quantity
            cost += product.overdue_cost * UNMET_WAIT * horizon * max(0.0, lacking)
    save(s, product.head)
    charge(s, product.head, cost, s.runs[product.head].fault)
