"""The edits that operators are made of. One that finds no room marks the move as failed."""

import math

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.compiled.records import append
from lotsched.solvers.batch.model.records import FROM_STOCK, GRACE, UNPLANNED
from lotsched.solvers.batch.rules.lot_sizes import hours_to_make
from lotsched.solvers.batch.state.journal import save_run
from lotsched.solvers.batch.state.pending import mark_edited, touch
from lotsched.solvers.batch.state.records import NO_RUN, Search
from lotsched.solvers.batch.state.totals import (
    set_backward_violation,
    set_cost,
    set_forward_violation,
    set_lot_violation,
)

# Until it is timed, an inserted run's hours only have to sort it this far from its neighbours.
_SORTING_HOURS = 1e-4


@inlined
def is_free(s: Search, r: int) -> bool:
    """Whether a row is a run that may be changed."""
    return s.runs[r].is_alive and not s.runs[r].is_kept


@kernel
def remove(s: Search, r: int) -> None:
    """Takes a run out of both its lists."""
    run = s.runs[r]
    touch(s, r)
    touch(s, run.before)
    touch(s, run.after)
    save_run(s, run.earlier)
    save_run(s, run.later)
    s.runs[run.before].after, s.runs[run.after].before = run.after, run.before
    s.runs[run.earlier].later, s.runs[run.later].earlier = run.later, run.earlier


@kernel
def link_on_machine(s: Search, r: int, before: int) -> None:
    run, after = s.runs[r], s.runs[before].after
    touch(s, r)
    touch(s, before)
    touch(s, after)
    run.before, run.after = before, after
    s.runs[before].after = s.runs[after].before = r


@kernel
def link_among_lots(s: Search, r: int) -> None:
    """By its end. The search for its place starts at its `earlier`."""
    run = s.runs[r]
    head, earlier = s.products[run.product].head, run.earlier
    if not s.runs[earlier].is_alive or s.runs[s.runs[earlier].later].earlier != earlier:
        earlier = s.runs[head].earlier
    while earlier != head and s.runs[earlier].end > run.end:
        earlier = s.runs[earlier].earlier
    while s.runs[earlier].later != head and s.runs[s.runs[earlier].later].end < run.end:
        earlier = s.runs[earlier].later
    run.earlier, run.later = earlier, s.runs[earlier].later
    save_run(s, run.earlier)
    save_run(s, run.later)
    s.runs[run.earlier].later = s.runs[run.later].earlier = r
    mark_edited(s, run.product)


@inlined
def _mark_unbalanced(s: Search, p: int) -> None:
    mark_edited(s, p)
    if not s.stocks[p].is_unbalanced:
        if len(s.unbalanced_products) == len(s.lot_changes):
            s.work.failed = True
            return
        s.stocks[p].is_unbalanced = True
        append(s.unbalanced_products, p)


@kernel
def insert(s: Search, r: int, before: int, end: float) -> None:
    """Puts a removed or new run after another on its machine, as near to `end` as that place is."""
    link_on_machine(s, r, before)
    run, previous = s.runs[r], s.runs[before]
    following, product = s.runs[run.after], s.products[run.product]
    low = previous.end if previous.is_alive else -math.inf
    high = following.end if following.is_alive else math.inf
    margin = min(_SORTING_HOURS, 0.5 * (high - low))
    if s.settings.times_backward:
        run.end = min(max(end, low + margin), high - margin)
    else:
        run.end = max(min(max(end, previous.end + run.hours), following.setup_start + run.hours), low + margin)
    run.start = run.end - run.hours
    run.earliest_start = previous.earliest_start + _SORTING_HOURS
    run.ready_is_stale = True
    if run.planned != UNPLANNED:
        planned_end = s.baseline[run.planned].end
        run.latest_end = planned_end if run.end <= planned_end + GRACE else math.inf
    link_among_lots(s, r)
    if len(s.baseline) > 0 and s.stocks[run.product].surplus > product.tolerance and not product.may_clear_stock:
        # Another lot may now be the last. A repair would rather keep that one's size than cut the surplus from it.
        _mark_unbalanced(s, run.product)
    if not run.is_moved:
        run.is_moved = True
        append(s.moved, r)
    if s.settings.times_forward:
        # It may now come before another user of its components.
        for i in range(product.first_input, product.first_input + product.inputs):
            if s.stocks[s.inputs[i].component].needs > 1:
                mark_edited(s, s.inputs[i].component)


@kernel
def set_quantity(s: Search, r: int, quantity: float) -> None:
    """Nothing at all removes the run."""
    run, work = s.runs[r], s.work
    product, change = s.products[run.product], quantity - run.quantity
    touch(s, r)
    _mark_unbalanced(s, run.product)
    s.stocks[run.product].made += change
    for i in range(product.first_input, product.first_input + product.inputs):
        use = s.inputs[i]
        _mark_unbalanced(s, use.component)
        s.stocks[use.component].drawn += change * use.quantity
        s.stocks[use.component].is_redrawn = True
    if work.lot_changes < len(s.lot_changes):
        noted = s.lot_changes[work.lot_changes]
        noted.run, noted.change, noted.is_new = r, change, run.quantity == 0.0
        work.lot_changes += 1
    run.quantity, run.hours = quantity, hours_to_make(s, run.routing, quantity)
    if quantity <= 0.0:
        remove(s, r)
        set_cost(s, run, 0.0)
        set_forward_violation(s, run, 0.0)
        set_backward_violation(s, run, 0.0)
        set_lot_violation(s, run, 0.0)
        s.totals.setup_hours -= run.setup_hours
        s.totals.run_penalties -= s.routings[run.routing].run_penalty
        work.possible_gain += s.settings.cost_weight * run.holding_saved
        run.is_alive = False


@kernel
def set_routing(s: Search, r: int, routing: int) -> None:
    """For a run that is on no machine. Its quantity may not suit the routing yet."""
    run = s.runs[r]
    s.totals.run_penalties += s.routings[routing].run_penalty - s.routings[run.routing].run_penalty
    run.routing, run.machine = routing, s.routings[routing].machine
    run.hours = hours_to_make(s, routing, run.quantity)


@inlined
def _has_room_for_run(s: Search, p: int) -> bool:
    product = s.products[p]
    for i in range(product.first_input, product.first_input + product.inputs):
        component = s.inputs[i].component
        if s.stocks[component].needs == s.products[component].need_room:
            return False
    return s.totals.first_unused != NO_RUN or s.totals.rows + len(s.receipts) < len(s.runs)


@kernel
def new_run(s: Search, routing: int, quantity: float) -> int:
    """A run that has yet to be inserted, or NO_RUN if there is no room for one."""
    p, totals = s.routings[routing].product, s.totals
    if quantity <= 0.0 or not _has_room_for_run(s, p):
        s.work.failed = True
        return NO_RUN
    r = totals.first_unused
    if r == NO_RUN:
        r = totals.rows
        totals.rows += 1
    else:
        totals.first_unused = s.runs[r].after
    save_run(s, r)
    run, product = s.runs[r], s.products[p]
    run.routing, run.product, run.machine = routing, p, s.routings[routing].machine
    run.is_alive, run.is_kept = True, False
    run.earlier = run.before = run.after = product.head
    run.quantity = run.delay = run.holding_saved = run.setup_hours = 0.0
    run.due = run.deadline = s.plan.horizon
    run.planned, run.latest_end = UNPLANNED, math.inf
    totals.run_penalties += s.routings[routing].run_penalty
    set_quantity(s, r, quantity)
    for i in range(product.first_input, product.first_input + product.inputs):
        use = s.inputs[i]
        stock = s.stocks[use.component]
        need = s.needs[s.products[use.component].first_need + stock.needs]
        need.run, need.per_unit, need.lead_hours, need.supplier = r, use.quantity, use.lead_hours, FROM_STOCK
        need.time, need.quantity, need.share = s.plan.horizon, 0.0, 0.0
        need.total = s.needs[s.products[use.component].first_need + stock.needs - 1].total if stock.needs else 0.0
        stock.needs += 1
    return r


@inlined
def accept_shortfall(s: Search, p: int) -> None:
    """The move makes less of a product on purpose, so balancing must not make it up."""
    mark_edited(s, p)
    s.stocks[p].surplus = -math.inf
