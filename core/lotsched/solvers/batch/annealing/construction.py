"""Sizes the lots that a search starts from: the given runs, and new lots for all that those leave short.

Each new lot is planned to end when it is needed, as if machines had no limit. Products come before their components,
so each one's needs are known when its turn comes.
"""

import math

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import GRACE, ORDER, TINY
from lotsched.solvers.batch.moves.balancing import cut_surplus
from lotsched.solvers.batch.moves.edits import link_among_lots, link_on_machine, new_run
from lotsched.solvers.batch.rules.lot_sizes import allowed_lot, in_whole_batches
from lotsched.solvers.batch.rules.needs import end_of_needs, first_need_over, refresh_needs, surplus_of
from lotsched.solvers.batch.rules.pauses import hours_between, start_before
from lotsched.solvers.batch.rules.surplus import fixed_output_after
from lotsched.solvers.batch.state.journal import save_run
from lotsched.solvers.batch.state.pending import mark_edited
from lotsched.solvers.batch.state.records import ANY_MACHINE, ANY_PRODUCT, NO_RUN, RECEIPT, Search


@inlined
def _add_given_runs(s: Search) -> None:
    """They come in the order of their starts. Kept ones go onto their machines at once."""
    for i in range(len(s.given)):
        given = s.given[i]
        r = new_run(s, given.routing, given.quantity)
        if r == NO_RUN:
            continue
        run = s.runs[r]
        run.is_kept, run.setup_start, run.start, run.end = given.is_kept, given.setup_start, given.start, given.end
        run.earliest_setup_start, run.earliest_start, run.earliest_end = given.setup_start, given.start, given.end
        run.planned = s.given_planned[i].index
        link_among_lots(s, r)
        if given.is_kept:
            run.hours = max(hours_between(s, run.machine, given.start, given.end), TINY)
            link_on_machine(s, r, s.runs[run.machine].before)


@inlined
def _add_receipts(s: Search) -> None:
    """Each ends so that it arrives, like any lot, a transport time later."""
    for i in range(len(s.receipts)):
        receipt, r = s.receipts[i], s.totals.rows
        s.totals.rows += 1
        save_run(s, r)
        run, product = s.runs[r], s.products[receipt.product]
        run.routing, run.machine, run.product, run.quantity = RECEIPT, ANY_MACHINE, receipt.product, receipt.quantity
        run.is_alive = run.is_kept = True
        run.earlier = run.before = run.after = product.head
        run.start = run.end = run.earliest_start = run.earliest_end = receipt.time - product.transport_hours
        run.waits_for = NO_RUN
        link_among_lots(s, r)
        s.stocks[receipt.product].made += receipt.quantity


@inlined
def _first_short_need(s: Search, p: int, supply: float, with_planned: bool) -> int:
    """Kept runs count only from when they arrive, and so may a repair's planned ones."""
    product = s.products[p]
    if not (product.has_fixed_lots or with_planned):
        return first_need_over(s, p, supply)
    for j in range(product.first_need, end_of_needs(s, p)):
        earliest = max(s.needs[j].time, s.plan.frozen_until + product.transport_hours)
        if s.needs[j].total > supply - fixed_output_after(s, p, earliest + GRACE, with_planned) + product.tolerance:
            return j
    return end_of_needs(s, p)


@inlined
def _routing_with_largest_lot(s: Search, p: int, quantity: float) -> int:
    """Of those that can make the whole quantity, or else the most of it, the one that adds the least to it."""
    product = s.products[p]
    best, best_lot = product.first_routing, allowed_lot(s, product.first_routing, quantity)
    for routing in range(product.first_routing + 1, product.first_routing + product.routings):
        lot = allowed_lot(s, routing, quantity)
        if (lot > best_lot and best_lot < quantity) or quantity <= lot < best_lot:
            best, best_lot = routing, lot
    return best


@inlined
def _cover_needs(s: Search, p: int) -> None:
    product, stock = s.products[p], s.stocks[p]
    last, cover_hours = end_of_needs(s, p), product.cover_hours * s.settings.cover_share
    if product.store >= 0 or (product.is_component and product.max_wait_hours < math.inf):
        cover_hours = 0.0
    most = stock.made + product.capacity
    for _ in range(len(s.runs)):
        supply = product.opening_stock + stock.made - product.safety_stock
        missing = -surplus_of(s, p)
        # A new lot at the end would pull each planned lot before it to an earlier need.
        with_planned = len(s.baseline) > 0 and missing > product.tolerance
        j = _first_short_need(s, p, supply, with_planned)
        if (j == last and missing <= product.tolerance) or stock.made >= most:
            break
        due, quantity = s.plan.horizon, missing
        if j < last:
            time = s.needs[j].time if supply > -product.tolerance else 0.0
            due = time - product.transport_hours - product.due_buffer
            to_come = fixed_output_after(s, p, s.needs[j].time + GRACE * with_planned, with_planned)
            while j + 1 < last and s.needs[j + 1].time <= time + cover_hours and to_come == 0.0:
                j += 1
            quantity = s.needs[j].total - supply + to_come
            quantity = max(quantity, missing) if j + 1 == last and cover_hours > 0.0 else quantity
        routing = _routing_with_largest_lot(s, p, quantity)
        r = new_run(s, routing, allowed_lot(s, routing, in_whole_batches(s, routing, quantity)))
        if r == NO_RUN:
            break
        run = s.runs[r]
        run.start, run.end = start_before(s, run.machine, due, run.hours), due
        link_among_lots(s, r)


@inlined
def _start_before_users(s: Search, p: int) -> None:
    """Machines are filled in the order of planned starts. A lot that came after its user could make a cycle."""
    product, supply = s.products[p], s.products[p].opening_stock
    r, j, last = s.runs[product.head].later, product.first_need, end_of_needs(s, p)
    while r != product.head:
        run = s.runs[r]
        while j < last and (s.needs[j].total <= supply + product.tolerance or s.needs[j].run == ORDER):
            j += 1
        if j < last and not run.is_kept and run.start >= s.needs[j].time:
            run.start, run.end = s.needs[j].time - run.hours - GRACE, s.needs[j].time - GRACE
        supply, r = supply + run.quantity, run.later


@kernel
def size_lots(s: Search) -> None:
    """Leaves the runs that are not kept on no machine."""
    _add_given_runs(s)
    _add_receipts(s)
    for p in range(len(s.products)):
        if s.products[p].is_component:
            mark_edited(s, p)
            refresh_needs(s, p)
        is_covered = s.products[p].is_component or s.settings.covered_product in (ANY_PRODUCT, p)
        if s.settings.completes and is_covered and s.products[p].capacity > 0.0:
            _cover_needs(s, p)
        if not s.products[p].may_clear_stock:
            cut_surplus(s, p)
        if not s.settings.keeps_times:
            _start_before_users(s, p)
