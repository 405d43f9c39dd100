"""Shelf life: each lot is used up within so many clock hours of its run's end. Lots are used as their runs end."""

import math

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import GRACE
from lotsched.solvers.batch.rules.needs import add_arrival, end_of_needs, first_need_over, needed_before
from lotsched.solvers.batch.state.records import RECEIPT, Search

# Any expiry counts for at least this many hours, so that the smallest one is still a violation.
_MIN_VIOLATION_HOURS = 0.05
# A lot that is only a little too large expires as long before its last use as a far larger one.
_WEIGHT_OF_ANY_REST = 0.2
# Of a dated lot, whose figures were rounded when the plan was rolled forward.
_ROUNDING = 1e-7


@inlined
def _expiry(s: Search, p: int, end: float) -> float:
    """`Search.breaks` begins with hour 0, and has a row for each night or weekend in which the plan's clock stops."""
    low, high = 1, len(s.breaks)
    while low < high:
        middle = (low + high) >> 1
        if s.breaks[middle].hour < end - GRACE:
            low = middle + 1
        else:
            high = middle
    i = low - 1
    limit = s.breaks[i].clock_after + end - s.breaks[i].hour + s.products[p].max_wait_hours
    while i + 1 < len(s.breaks) and s.breaks[i + 1].clock_before <= limit + GRACE:
        i += 1
    if limit >= s.breaks[i].clock_after:
        return s.breaks[i].hour + limit - s.breaks[i].clock_after
    return s.breaks[i].hour - s.products[p].expiry_margin


@kernel
def _hours_overdue(s: Search, p: int, expiry: float, total: float, left: float, lot: float) -> float:
    """For a lot of which some is `left` at its expiry, and that is used up once the needs reach a total."""
    j = first_need_over(s, p, total - 2 * s.products[p].tolerance)
    used_up = min(s.needs[j].time, s.plan.horizon) if j < end_of_needs(s, p) else s.plan.horizon
    return (used_up - expiry) * (_WEIGHT_OF_ANY_REST + min(1.0, left / lot)) + _MIN_VIOLATION_HOURS


@inlined
def _dated_lots_violation(s: Search, p: int) -> float:
    product, hours = s.products[p], 0.0
    for i in range(product.first_dated_lot, product.first_dated_lot + product.dated_lots):
        lot = s.dated_lots[i]
        left = lot.total - needed_before(s, p, lot.use_by + GRACE)
        if left > max(product.tolerance, _ROUNDING * lot.quantity):
            hours += _hours_overdue(s, p, lot.use_by, lot.total, left, lot.quantity)
    return hours


@kernel
def expiry_violation(s: Search, p: int) -> float:
    """In hours. It notes the first lot that expires, and how much of it, for `cut_to_fit`."""
    product, stock, count = s.products[p], s.stocks[p], 0
    r = s.runs[product.head].later
    while r != product.head:
        run = s.runs[r]
        is_receipt = run.routing == RECEIPT
        count = add_arrival(s, count, run.end + product.transport_hours * is_receipt, run.quantity, 1.0 * is_receipt)
        r = run.later
    hours, supplied, stock.expired = _dated_lots_violation(s, p), product.opening_stock, 0.0
    for i in range(count):
        lot = s.arrivals[i]
        supplied += lot.jump
        total = supplied
        for k in range(i + 1, count):
            if s.arrivals[k].time > lot.time + GRACE:
                break
            total += s.arrivals[k].jump
        expiry = _expiry(s, p, lot.time) if lot.slope == 0.0 else math.inf
        if expiry >= s.plan.horizon - GRACE:
            continue
        left = total - needed_before(s, p, expiry + GRACE)
        if left > product.tolerance:
            hours += _hours_overdue(s, p, expiry, total, left, lot.jump)
            if stock.expired == 0.0:
                stock.expired, stock.expired_lot_end = left, lot.time
    return hours
