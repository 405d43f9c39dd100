"""Stores and tanks: the space that their products take never passes the capacity.

Stock only falls at a need, so a store is checked just before each need of its products, and at the horizon. With stock
counts it is checked just after each count instead. What is owed frees no space.
"""

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.compiled.records import append, clear
from lotsched.solvers.batch.model.records import GRACE, TINY, UNLIMITED, Store
from lotsched.solvers.batch.rules.needs import end_of_needs
from lotsched.solvers.batch.rules.pauses import hours_between
from lotsched.solvers.batch.state.journal import save_stock
from lotsched.solvers.batch.state.records import RECEIPT, Run, Search
from lotsched.solvers.batch.state.totals import objective

# Of a typical run's hours. Without it, the search would settle for overflows that are merely small.
_MIN_VIOLATION_SHARE = 0.02
_ROUNDING = 1e-7


@inlined
def _add_checkpoint(s: Search, count: int, time: float) -> int:
    """Keeps them in order, and each only once."""
    points, low, high = s.checkpoints, 0, count
    while low < high:
        middle = (low + high) >> 1
        if points[middle].time < time:
            low = middle + 1
        else:
            high = middle
    if (low < count and points[low].time == time) or time <= 0.0:
        return count
    for i in range(count, low, -1):
        points[i].time = points[i - 1].time
    points[low].time = time
    return count + 1


@inlined
def _list_checkpoints(s: Search, store: Store) -> int:
    plan = s.plan
    if plan.count_hours > 0.0:
        for k in range(int(plan.counts)):
            s.checkpoints[k].time = (k + 1) * plan.count_hours + 2 * GRACE
        return int(plan.counts)
    count = _add_checkpoint(s, 0, plan.horizon - 2 * GRACE)
    for i in range(store.first_member, store.first_member + store.members):
        p = s.store_members[i].index
        for j in range(s.products[p].first_need, end_of_needs(s, p)):
            count = _add_checkpoint(s, count, min(s.needs[j].time, plan.horizon) - 2 * GRACE)
    return count


@inlined
def _share_made(s: Search, run: Run, time: float) -> float:
    if time >= run.end or time <= run.start:
        return 1.0 * (time >= run.end)
    return hours_between(s, run.machine, run.start, time) / run.hours


@inlined
def _add_lot(s: Search, run: Run, count: int) -> None:
    """To the steps by which what is made, and what has arrived, rise from each checkpoint to the next."""
    product, points, low, high = s.products[run.product], s.checkpoints, 0, count
    while low < high:
        middle = (low + high) >> 1
        if points[middle].time < run.start:
            low = middle + 1
        else:
            high = middle
    made = arrived = 0.0
    for k in range(low, count):
        left_machine = points[k].time - product.transport_hours
        now_arrived = _share_made(s, run, left_machine) if product.is_continuous else 1.0 * (left_machine >= run.end)
        now_made = now_arrived if run.routing == RECEIPT else _share_made(s, run, points[k].time)
        points[k].made += run.quantity * (now_made - made)
        points[k].arrived += run.quantity * (now_arrived - arrived)
        made, arrived = now_made, now_arrived
        if arrived == 1.0:
            break


@inlined
def _add_made_receipts(s: Search, p: int, count: int) -> None:
    """What was made before the plan takes room while it is unfinished or travelling. Receipts are in order of time."""
    product = s.products[p]
    for i in range(len(s.receipts)):
        receipt = s.receipts[i]
        if receipt.time > product.made_arrives_by:
            break
        for k in range(count if receipt.is_made and receipt.product == p else 0):
            s.checkpoints[k].level += product.space * receipt.quantity * (s.checkpoints[k].time < receipt.time)


@inlined
def _add_product(s: Search, p: int, count: int) -> None:
    product = s.products[p]
    _add_made_receipts(s, p, count)
    r = s.runs[product.head].later
    while r != product.head:
        if s.runs[r].quantity < UNLIMITED:
            _add_lot(s, s.runs[r], count)
        r = s.runs[r].later
    made = arrived = product.opening_stock
    j, last, needed = product.first_need, end_of_needs(s, p), 0.0
    for k in range(count):
        point = s.checkpoints[k]
        while j < last and s.needs[j].time <= point.time:
            needed, j = s.needs[j].total, j + 1
        if point.time >= product.buy_from and needed > made:
            made = arrived = needed
        made, arrived = made + point.made, arrived + point.arrived
        point.level += product.space * (made - min(needed, arrived))
        point.made = point.arrived = 0.0


@kernel
def _check_store(s: Search, store: Store) -> None:
    """Its first product carries the violation. It notes the first overflow, for `cut_to_fit`."""
    count = _list_checkpoints(s, store)
    for k in range(count):
        s.checkpoints[k].level = 0.0
    for i in range(store.first_member, store.first_member + store.members):
        _add_product(s, s.store_members[i].index, count)
    hours, first_excess, first_time = 0.0, 0.0, 0.0
    for k in range(count - 1, -1, -1):
        excess = s.checkpoints[k].level - store.capacity
        if excess > _ROUNDING * store.capacity + TINY:
            hours += s.plan.run_hours * (excess / store.typical_lot + _MIN_VIOLATION_SHARE)
            first_excess, first_time = excess, s.checkpoints[k].time
    p = s.store_members[store.first_member].index
    stock = s.stocks[p]
    if hours != stock.store_violation:
        save_stock(s, p)
        s.totals.violation += hours - stock.store_violation
        stock.store_violation, stock.overflow, stock.overflow_at = hours, first_excess, first_time


@inlined
def _list_store_of(s: Search, p: int) -> float:
    """Returns the store's violation, if it was not listed yet."""
    index = s.products[p].store
    if index < 0 or s.listed_stores[index].index:
        return 0.0
    s.listed_stores[index].index = True
    append(s.stores_to_check, index)
    return s.stocks[s.store_members[s.stores[index].first_member].index].store_violation


@kernel
def check_stores(s: Search, limit: float) -> bool:
    """Those whose products the move has changed. That is slow, so it is spared if the objective must pass the limit."""
    clear(s.stores_to_check)
    violation = 0.0
    for i in range(len(s.saved_stocks)):
        violation += _list_store_of(s, s.saved_stocks[i])
    for i in range(len(s.saved_runs)):
        if s.saved_runs[i] >= s.plan.first_run:
            violation += _list_store_of(s, s.runs[s.saved_runs[i]].product)
    may_be_kept = objective(s) - s.settings.violation_weight * violation <= limit
    for i in range(len(s.stores_to_check)):
        s.listed_stores[s.stores_to_check[i]].index = False
        if may_be_kept:
            _check_store(s, s.stores[s.stores_to_check[i]])
    return may_be_kept
